import { bind, browse } from './pty.js';

/** The arguments that bind `key` to a quiet script. */
export const quiet = (key, script) => bind(key, `# Try it\n# bb: quiet\n${script}`);

/** Opens the browser with `x` bound to a quiet script, and presses that. */
export async function runQuiet(box, script, { flags = '', ...options } = {}) {
  const bb = await browse(box, `bb ${flags} ${quiet('x', script)}`, options);
  bb.type('x');
  return bb;
}
