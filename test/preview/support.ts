import fs from 'node:fs';
import { basename } from 'node:path';
import { browse } from '../support/pty.js';

export const [DOWN, UP] = ['\x1bj', '\x1bk'];
/** The pane's first column, in a window of 80. */
export const PANE = 41;

/** A PATH with bb and what it needs to start, but none of the pane's tools. */
export function barePath(box) {
  const needed = 'for name in node sh rm mv mkdir cat stty; do command -v $name; done';
  const folder = box.write(`${box.root}/bare-path/`);
  for (const path of box.run(needed).stdout.trim().split('\n'))
    fs.symlinkSync(path, folder + basename(path));
  return `${box.bin}:${folder}`;
}

export const previewing = (box, env = {}, flags = '') =>
  browse(box, `bb ${flags} +preview:1`, { env });

/** Moves down the list, and expects each text or pattern in turn. */
export async function showsInTurn(t, bb, expected) {
  for (const [index, shown] of expected.entries()) {
    if (index > 0) bb.type('j');
    await t.resolves(bb.sees(shown), String(shown));
  }
}

/** Waits until the pane's top row starts with `text`. */
export const topIs = (bb, text) =>
  bb.until(() => `${bb.lines[1].slice(PANE)} `.startsWith(`${text} `), `${text} on top`);

/** Runs Python in the tree: it has writers for every format and encoding, which owe bb nothing. */
export function python(box, program) {
  const { status, stderr } = box.run('python3 -', { input: program });
  if (status !== 0) throw new Error(stderr);
}
