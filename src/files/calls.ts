import { explain } from './file-errors.js';

let unanswered = 0;

/** Makes one callback-style `fs` call about `path`; `fs/promises` is slower to load and to run. */
export function call<T>(
  path: string,
  start: (done: (error: Error | null, result: T) => void) => void,
): Promise<T> {
  return new Promise((resolve, reject) => {
    start((error, result) => {
      unanswered--;
      if (error) reject(explain(error, path));
      else resolve(result);
    });
    unanswered++;
  });
}

/** Node waits for such calls before it exits, which on a dead mount is for ever. */
export function hasUnansweredCalls(): boolean {
  return unanswered > 0;
}
