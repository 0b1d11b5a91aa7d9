import { closeSync } from 'node:fs';
import { parentOf } from '../engine/paths.js';
import { askToConfirm } from '../prompts/confirm.js';
import { printable } from '../terminal/printable.js';
import { openTerminal } from '../terminal/tty.js';
import { counted } from '../ui/format.js';
import type { Request } from './request.js';
import { Stopped } from './stopped.js';

const MOST_SHOWN = 10;

/** Every folder gets a row before any gets two, so that a forgotten selection shows. */
function sampleOf(paths: readonly string[]): string[] {
  const firstInFolder = new Map<string, string>();
  for (const path of paths)
    if (!firstInFolder.has(parentOf(path))) firstInFolder.set(parentOf(path), path);
  const shown = new Set([...firstInFolder.values()].slice(0, MOST_SHOWN));
  for (const path of paths) if (shown.size < MOST_SHOWN) shown.add(path);
  const rows = paths.filter((path) => shown.has(path));
  if (paths.length === rows.length) return rows;
  const folders = counted(firstInFolder.size, 'folder');
  return [...rows, `and ${paths.length - rows.length} more; ${folders} in all`];
}

/** Lists the paths above a sentence made from their count, and throws unless the answer is yes. */
export async function confirmPaths(
  request: Request,
  paths: readonly string[],
  sentence: (items: string) => string,
): Promise<void> {
  const rows = sampleOf(paths.map((path) => request.logical(path))).map((row) => `  ${row}`);
  const lines = [...rows, sentence(counted(paths.length, 'item'))];
  const status = await askToConfirm(lines.map(printable).join('\n'));
  if (status !== 0) throw new Stopped(status);
}

export function hasTerminal(): boolean {
  try {
    closeSync(openTerminal());
    return true;
  } catch {
    return false;
  }
}
