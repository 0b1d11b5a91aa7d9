import type { Input } from '../terminal/key-decoder.js';
import type { Frame } from '../terminal/surface.js';
import type { Size } from '../terminal/tty.js';

/** Something that takes over the browser's keys, and some of its rows, until it is done. */
export interface Overlay {
  render(size: Size, browserFrame: () => Frame): Frame;
  /** Returns whether it stays open. */
  handle(input: Input): boolean | Promise<boolean>;
}

/** How far a key that types nothing moves in a list, if it does. */
export function rowsMovedBy(key: string, page: number): number | undefined {
  if (['Down', 'Ctrl-n', 'Tab', 'Mouse wheel down'].includes(key)) return 1;
  if (['Up', 'Ctrl-p', 'Shift-Tab', 'Mouse wheel up'].includes(key)) return -1;
  return key === 'PgDn' ? page : key === 'PgUp' ? -page : undefined;
}
