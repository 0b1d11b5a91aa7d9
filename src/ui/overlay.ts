import type { Input } from '../terminal/key-decoder.js';
import type { Frame } from '../terminal/surface.js';
import type { Size } from '../terminal/tty.js';

/** Something that takes over the browser's keys, and some of its rows, until it is done. */
export interface Overlay {
  render(size: Size, browserFrame: () => Frame): Frame;
  /** Returns whether it stays open. */
  handle(input: Input): boolean | Promise<boolean>;
}
