import { appendToLog, readLog } from '../files/json-log.js';
import { dataHomeOf, type Environment } from '../system/launch.js';

const LONGEST_KEPT = 4096;

/** Earlier answers to `bbask`. */
export class AnswerHistory {
  private readonly file: string;

  constructor(
    env: Environment,
    private readonly prompt: string,
  ) {
    this.file = `${dataHomeOf(env)}/bb/history.jsonl`;
  }

  /** Newest first, with the answers to this same prompt ahead of the rest. */
  load(): string[] {
    const entries = readLog(this.file).reverse();
    const own = entries.filter(({ prompt }) => prompt === this.prompt);
    return [...new Set([...own, ...entries].map(({ text }) => text))].filter(
      (text) => typeof text === 'string',
    );
  }

  /** As in a shell, an answer that starts with a space is not kept. */
  add(text: string): void {
    if (text === '' || text.startsWith(' ') || text.length > LONGEST_KEPT) return;
    appendToLog(this.file, { prompt: this.prompt, text });
  }
}
