import {
  cursorHide,
  cursorMove,
  cursorShow,
  cursorTo,
  enterAlternativeScreen,
  exitAlternativeScreen,
} from 'ansi-escapes';
import {
  BEGIN_FRAME,
  END_FRAME,
  ERASE_FROM_ROW,
  eraseCells,
  SAVE_CURSOR,
  WRAP_ON,
} from './sequences.js';
import type { Size, Tty } from './tty.js';

export interface Frame {
  /** One for each row of the surface, styled, and no wider than it. */
  lines: readonly string[];
  /** Where the text cursor shows, if it does. */
  caret?: { row: number; column: number } | undefined;
}

/** A row's worth of spaces wraps only if the cursor was past the first column. */
export function toFreshRow({ columns }: Size): string {
  return `${' '.repeat(columns)}\r`;
}

/**
 * The rows that bb draws on. All moves are relative, so it never has to ask where it is.
 * Output is gathered and sent with the next frame, in one write.
 */
export abstract class Surface {
  size: Size = { columns: 0, rows: 0 };
  /** The row of the window where the surface starts, if known. Only the mouse needs it. */
  top: number | undefined;
  /** The row of the surface that the terminal's cursor is on. */
  protected cursorRow = 0;
  private pending = '';
  private shown: readonly string[] = [];
  private caretShown = '';

  constructor(protected readonly tty: Tty) {}

  /** Takes the rows; nothing is sent until the first frame. */
  abstract open(): void;
  /** Fits the window again and forgets what was drawn. */
  abstract reset(): void;
  /** Gives the rows back as they were. */
  abstract close(): void;
  /** Leaves the cursor on an empty last row, for a script. */
  abstract lend(frame: Frame): void;
  abstract reclaim(): void;

  send(text: string): void {
    this.pending += text;
  }

  flush(): void {
    if (this.pending !== '') this.tty.write(this.pending);
    this.pending = '';
  }

  /** Takes the terminal's word for which row of the window its cursor is on. */
  locate(windowRow: number): void {
    this.top = windowRow - this.cursorRow;
  }

  draw({ lines, caret }: Frame): void {
    const blank = eraseCells(this.size.columns);
    let changes = '';
    for (let row = 0; row < this.size.rows; row++) {
      const line = lines[row] ?? '';
      if (line !== (this.shown[row] ?? '')) changes += this.moveTo(row) + blank + line;
    }
    this.shown = lines;
    const caretNow = caret ? `${caret.row},${caret.column}` : '';
    if (changes !== '' || caretNow !== this.caretShown || this.pending !== '') {
      // Parked on the top row, the cursor keeps its place when a resize rewraps the rows below.
      const rest = caret
        ? this.moveTo(caret.row) + cursorTo(caret.column) + cursorShow
        : this.moveTo(0);
      this.pending += BEGIN_FRAME + cursorHide + changes + rest + END_FRAME;
    }
    this.caretShown = caretNow;
    this.flush();
  }

  protected moveTo(row: number): string {
    const move = `\r${cursorMove(0, row - this.cursorRow)}`;
    this.cursorRow = row;
    return move;
  }

  /** Erases from the cursor's row down, and makes that row the top. */
  protected startAfresh(): void {
    this.send(ERASE_FROM_ROW);
    this.cursorRow = 0;
    this.shown = [];
  }

  protected drawForScript({ lines }: Frame): void {
    const last = this.size.rows - 1;
    this.draw({ lines: lines.slice(0, last), caret: { row: last, column: 0 } });
  }
}

export class FullScreen extends Surface {
  override top = 0;

  open(): void {
    this.send(enterAlternativeScreen);
    this.reset();
  }

  reset(): void {
    this.size = this.tty.size;
    this.send(cursorTo(0, 0));
    this.startAfresh();
  }

  close(): void {
    // Some terminals have no alternate screen; there the erasing is what cleans up.
    this.send(this.moveTo(0));
    this.startAfresh();
    this.send(exitAlternativeScreen + cursorShow);
    this.flush();
  }

  lend(frame: Frame): void {
    this.drawForScript(frame);
  }

  reclaim(): void {
    // An editor will have left the alternate screen.
    this.send(exitAlternativeScreen);
    this.open();
  }
}

export interface InlinePlacement {
  /** The number of rows wanted in a window of this many. */
  rowsFor(windowRows: number): number;
  /** A widget has put the cursor on the row below its prompt, which must stay in view. */
  belowPrompt: boolean;
}

export class Inline extends Surface {
  constructor(
    tty: Tty,
    private readonly placement: InlinePlacement,
  ) {
    super(tty);
  }

  open(): void {
    if (!this.placement.belowPrompt) this.send(toFreshRow(this.tty.size));
    this.cursorRow = 0;
    this.reset();
  }

  reset(): void {
    const { rows, columns } = this.tty.size;
    const wanted = Math.min(
      this.placement.rowsFor(rows),
      rows - Number(this.placement.belowPrompt),
    );
    this.size = { columns, rows: Math.max(1, wanted) };
    this.top = undefined;
    this.send(WRAP_ON + this.moveTo(0));
    this.startAfresh();
    const below = this.size.rows - 1;
    // Making the rows by wrapping joins them into one long line. On a resize, xterm.js loses the
    // cursor's place if it rewraps lines below it, but leaves the cursor's own line alone.
    this.send(`${cursorTo(columns - 1)}  `.repeat(below));
    // The saved cursor is where leaving the alternate screen returns to.
    this.send(`\r${cursorMove(0, -below)}${SAVE_CURSOR}`);
  }

  close(): void {
    this.send(this.moveTo(0));
    this.startAfresh();
    this.send(cursorShow);
    this.flush();
  }

  /** A script gets the alternate screen, where no amount of output can scroll the prompt away. */
  lend(frame: Frame): void {
    this.send(this.moveTo(0));
    this.startAfresh();
    this.send(enterAlternativeScreen);
    this.drawForScript(frame);
  }

  reclaim(): void {
    this.send(exitAlternativeScreen);
    this.cursorRow = 0;
    this.reset();
  }
}
