import type { Browser } from '../engine/browser.js';
import type { Input } from '../terminal/key-decoder.js';
import type { Frame } from '../terminal/surface.js';
import type { Size } from '../terminal/tty.js';
import { Line } from '../ui/line.js';
import { LineEditor } from '../ui/line-editor.js';
import { type Overlay, rowsMovedBy } from '../ui/overlay.js';
import type { Theme } from '../ui/theme.js';

/** The status line as a text field that narrows the list with each key. */
export class FilterPrompt implements Overlay {
  private readonly editor: LineEditor;

  constructor(
    private readonly browser: Browser,
    private readonly theme: Theme,
  ) {
    this.editor = new LineEditor(browser.tab.filter?.text);
  }

  handle(input: Input): boolean {
    const { browser, editor } = this;
    const key = input.type === 'key' || input.type === 'mouse' ? input.key : '';
    if (key === 'Enter' || key === 'Ctrl-j') return false;
    if (key === 'Escape' || key === 'Ctrl-c') {
      browser.tab.setFilter('');
      return false;
    }
    const distance = rowsMovedBy(key, browser.tab.viewport.rows);
    if (distance !== undefined)
      browser.tab.placeCursor().moveTo(browser.tab.viewport.cursor + distance);
    else if (editor.handle(input)) browser.tab.setFilter(editor.text);
    return true;
  }

  render({ columns, rows }: Size, browserFrame: () => Frame): Frame {
    const { browser, theme } = this;
    const count = ` ${browser.tab.rows.length} of ${browser.tab.listing.size} `;
    const line = new Line(columns).add(' ');
    const column = this.editor.draw(
      line,
      { text: '/', style: theme.accent },
      Math.max(line.room - count.length, columns >> 1),
    );
    line.alignRight([{ text: count, style: theme.faint }]);
    return {
      lines: [...browserFrame().lines.slice(0, rows - 1), String(line)],
      caret: { row: rows - 1, column },
    };
  }
}
