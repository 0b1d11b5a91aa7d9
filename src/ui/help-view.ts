import type { Section } from '../engine/bindings.js';
import { clamp } from '../engine/viewport.js';
import { widthOf } from '../terminal/cells.js';
import type { Input } from '../terminal/key-decoder.js';
import { printable } from '../base/printable.js';
import type { Frame } from '../terminal/surface.js';
import type { Size } from '../terminal/tty.js';
import { Line, type Span } from './line.js';
import { rowsMovedBy } from './list-keys.js';
import { type Answer, DECLINED, type Prompt } from './prompt.js';
import { addScrollBar } from './scroll-bar.js';
import type { Theme } from './theme.js';

const KEYS_WIDTH = 26;
const CLOSING_KEYS = new Set(['q', 'Q', '?', 'F1', 'Enter', 'Ctrl-j']);

/** The bindings as rows of text, a section at a time. */
export function helpRows(sections: readonly Section[], theme: Theme): Span[][] {
  return sections.flatMap(({ title, bindings }, index) => [
    ...(index > 0 ? [[]] : []),
    ...(title ? [[{ text: ` ${title}`, style: theme.heading }]] : []),
    ...bindings.map(({ keys, description }) => {
      const names = printable(keys.join(', '));
      const padding = ' '.repeat(Math.max(2, KEYS_WIDTH - widthOf(names)));
      return [{ text: `   ${names}`, style: theme.accent }, { text: padding + description }];
    }),
  ]);
}

/** A pager's keys. */
function distanceFor(key: string, page: number): number {
  const forward: Record<string, number> = {
    j: 1,
    Space: page,
    'Ctrl-d': page,
    G: Infinity,
    End: Infinity,
  };
  const back: Record<string, number> = {
    k: 1,
    b: page,
    'Ctrl-u': page,
    g: Infinity,
    Home: Infinity,
  };
  return rowsMovedBy(key, page) ?? forward[key] ?? -(back[key] ?? 0);
}

export class HelpView implements Prompt<never> {
  private readonly rows: Span[][];
  private scroll = 0;
  private page = 1;

  constructor(
    sections: readonly Section[],
    private readonly theme: Theme,
  ) {
    this.rows = helpRows(sections, theme);
  }

  rowsFor(): number {
    return Infinity;
  }

  handle(input: Input): Answer<never> | undefined {
    if (input.type !== 'key' && input.type !== 'mouse') return undefined;
    this.scrollBy(distanceFor(input.key, this.page));
    return CLOSING_KEYS.has(input.key) ? DECLINED : undefined;
  }

  private scrollBy(distance: number): void {
    this.scroll = clamp(this.scroll + distance, 0, this.rows.length - this.page);
  }

  render({ columns, rows }: Size): Frame {
    this.page = Math.max(1, rows - 1);
    this.scrollBy(0);
    const view = { count: this.rows.length, rows: this.page, scroll: this.scroll };
    const lines = Array.from({ length: this.page }, (_, row) => {
      const line = new Line(columns).addSpans(this.rows[this.scroll + row] ?? [], columns - 2);
      addScrollBar(line, columns - 1, view, row, this.theme);
      return line;
    });
    lines.push(
      new Line(columns)
        .add(' Key bindings', this.theme.strong)
        .add('  j k scroll  q close', this.theme.faint),
    );
    return { lines: lines.map(String) };
  }
}
