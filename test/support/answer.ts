import { Run } from './pty.js';

/** Runs a script, types once `prompt` shows, and gives the result. */
export async function answer(box, script, prompt, ...keys) {
  const run = new Run(box, script);
  await run.sees(prompt);
  run.type(...keys);
  return run.result();
}
