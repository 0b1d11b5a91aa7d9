import { Viewport } from '../engine/viewport.js';
import type { Input } from '../terminal/key-decoder.js';
import type { Frame } from '../terminal/surface.js';
import type { Size } from '../terminal/tty.js';
import { highlight } from '../ui/highlight.js';
import { Line, type Span } from '../ui/line.js';
import { LineEditor } from '../ui/line-editor.js';
import { rowsMovedBy } from '../ui/list-keys.js';
import { addScrollBar } from '../ui/scroll-bar.js';
import { combine, type Theme } from '../ui/theme.js';
import type { ItemBatch } from './item-splitter.js';
import { type Answer, answered, DECLINED, type Prompt, type PromptControl } from '../ui/prompt.js';
import { promptSpans } from './prompt-text.js';
import { Ranking } from './ranking.js';

const SLICE_MS = 12;
/** Keys typed ahead wait this long for a quick input to end, so that they act on all of it. */
const HEAD_START_MS = 150;
const LONGEST_SHOWN = 1024;
const EMPTY = 'There is nothing to pick from. Press Enter or Escape.';

/** The fuzzy picker. Items show as they arrive, and ranking never holds up a key. */
export class Picker implements Prompt<string> {
  private readonly label: Span[];
  private readonly items: string[] = [];
  private readonly editor = new LineEditor();
  private readonly viewport = new Viewport(1);
  private ranking = new Ranking(this.items, '');
  private control!: PromptControl<string>;
  private isReading = true;
  private isTentative = false;
  /** Enter has been pressed, and waits for the ranking or for the input. */
  private isAccepting = false;
  private slice: NodeJS.Immediate | undefined;

  constructor(
    label: string,
    private readonly batches: AsyncIterable<ItemBatch>,
    private readonly theme: Theme,
  ) {
    this.label = promptSpans(label, theme, theme.strong);
  }

  rowsFor(windowRows: number): number {
    return Math.max(10, Math.floor(windowRows * 0.4));
  }

  start(control: PromptControl<string>): Promise<void> {
    this.control = control;
    return new Promise((resolve) => {
      setTimeout(resolve, HEAD_START_MS);
      this.read().then(resolve, control.fail);
    });
  }

  private async read(): Promise<void> {
    for await (const { items, replaces, isTentative } of this.batches) {
      if (replaces) this.forgetItems();
      this.isTentative = isTentative;
      for (const item of items) this.items.push(item);
      this.rankSoon();
    }
    // If a Node program wrote the items, it has just reset the terminal on its way out.
    this.control.retakeKeyboard();
    this.isReading = false;
    this.rankSoon();
  }

  /** An Enter that was meant for one of them goes too. */
  private forgetItems(): void {
    this.items.length = 0;
    this.ranking = new Ranking(this.items, this.editor.text);
    this.viewport.jumpTo(0);
    this.isAccepting = false;
  }

  private rankSoon(): void {
    this.slice ??= setImmediate(() => {
      this.slice = undefined;
      this.rank(SLICE_MS);
      const answer = this.isAccepting ? this.answer() : undefined;
      if (answer) return this.control.finish(answer);
      if (!this.ranking.isComplete) this.rankSoon();
      this.control.redraw();
    });
  }

  /** A cursor that the user has moved stays on its item as better ones arrive. */
  private rank(budgetMs: number): void {
    const { ranking, viewport } = this;
    const chosen = viewport.cursor > 0 ? ranking.at(viewport.cursor) : undefined;
    ranking.advance(budgetMs);
    viewport.count = ranking.matched;
    viewport.jumpTo(chosen === undefined ? 0 : ranking.placeOf(chosen));
  }

  private answer(): Answer<string> | undefined {
    if (!this.ranking.isComplete || this.isTentative) return undefined;
    const id = this.ranking.at(this.viewport.cursor);
    if (id !== undefined) return answered(this.items[id]!);
    return this.isReading ? undefined : DECLINED;
  }

  handle(input: Input): Answer<string> | undefined {
    const { viewport, editor } = this;
    const key = input.type === 'key' ? input.key : '';
    const step = rowsMovedBy(key, viewport.rows);
    this.isAccepting = key === 'Enter' || key === 'Ctrl-j';
    if (this.isAccepting || step !== undefined) this.rank(SLICE_MS);
    if (this.isAccepting) return this.answer();
    if (step !== undefined) {
      viewport.moveTo(viewport.cursor + step);
    } else if (editor.handle(input) && editor.text !== this.ranking.query.text) {
      this.ranking = new Ranking(this.items, editor.text);
      viewport.jumpTo(0);
      this.rankSoon();
    }
    return undefined;
  }

  private row(offset: number, columns: number): Line {
    const { viewport, ranking, theme } = this;
    const line = new Line(columns);
    const id = ranking.at(viewport.scroll + offset);
    if (offset === 0 && !this.isReading && this.items.length === 0) {
      line.add(EMPTY, theme.faint);
    } else if (id !== undefined) {
      const atCursor = viewport.scroll + offset === viewport.cursor;
      const style = atCursor ? theme.cursor : '';
      const positions = ranking.positionsIn(id);
      const item = this.items[id]!.slice(0, LONGEST_SHOWN);
      const spans = highlight(
        item,
        positions,
        style,
        combine(theme.match, !atCursor && theme.accent),
      );
      // The end of a path says the most, unless the match is all at the start.
      const keep = positions.length > 0 && Math.max(...positions) < columns - 5 ? 'start' : 'end';
      line.add(atCursor ? '❯ ' : '  ', style).addSpans(spans, columns - 4, keep);
      if (atCursor) line.padTo(columns - 1, style);
    }
    addScrollBar(line, columns - 1, viewport, offset, theme);
    return line;
  }

  render({ columns, rows }: Size): Frame {
    const { ranking, theme, viewport } = this;
    viewport.resize(Math.max(1, rows - 1));
    const isBusy = this.isReading || !ranking.isComplete;
    const count = ` ${isBusy ? '…' : ' '}${ranking.matched}/${this.items.length} `;
    const top = new Line(columns);
    const room = Math.max(columns - count.length, columns >> 1);
    const column = this.editor.draw(top, this.label, room);
    top.alignRight([{ text: count, style: theme.faint }]);
    const list = Array.from({ length: rows - 1 }, (_, offset) => this.row(offset, columns));
    return { lines: [top, ...list].map(String), caret: { row: 0, column } };
  }
}
