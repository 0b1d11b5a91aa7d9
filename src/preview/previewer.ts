import { messageOf } from '../base/errors.js';
import { parentOf } from '../base/paths.js';
import type { Row } from '../engine/rows.js';
import { showsDotfiles } from '../engine/settings.js';
import { decode } from '../base/bytes.js';
import { inLane } from '../files/lanes.js';
import { capture } from '../system/capture.js';
import type { Environment } from '../system/launch.js';
import type { Extra, View } from '../ui/extra.js';
import type { Details } from '../ui/file-row.js';
import type { Span } from '../ui/line.js';
import { colouredLines } from '../ui/coloured-text.js';
import { note, type Pane, type PlainPreview, plainPreview } from './plain-preview.js';

/** Longer than a held key's repeat, so that scrolling starts no programs. */
const HELPER_DELAY_MS = 60;
const HELPER_LIMITS = { mostBytes: 1 << 20, mostMs: 10_000 };

/** Keeps the preview of one file at a time: first bb's own, then `bbpreview`'s if it has one. */
export class Previewer implements Extra {
  lines: Span[][] = [];
  private path: string | undefined;
  private wanted = '';
  private current: AbortController | undefined;

  constructor(
    private readonly env: Environment,
    private readonly detailsOf: (row: Row) => Details | undefined,
    private readonly onChange: () => void,
  ) {}

  follow({ browser: { tab }, layout: { pane }, theme }: View): void {
    const row = tab.cursorRow;
    if (!pane || !row) return this.dispose();
    const version = String(this.detailsOf(row)?.status?.ctimeMs);
    this.show(row.path, version, {
      ...pane,
      theme,
      showsDotfiles: showsDotfiles(tab.settings.glob),
    });
  }

  /** A file that has changed shows it in its details. */
  expire(): void {}

  /** `version` is anything that changes when the file does. */
  private show(path: string, version: string, pane: Pane): void {
    const wanted = [path, version, pane.columns, pane.rows, pane.showsDotfiles].join('\0');
    if (wanted === this.wanted) return;
    const lines = path === this.path ? this.lines : [];
    this.dispose();
    [this.path, this.wanted, this.lines] = [path, wanted, lines];
    const { signal } = (this.current = new AbortController());
    this.load(path, pane, signal).catch(() => undefined);
  }

  dispose(): void {
    this.current?.abort();
    [this.current, this.wanted, this.lines] = [undefined, '', []];
  }

  private async load(path: string, pane: Pane, signal: AbortSignal): Promise<void> {
    const publish = (lines: Span[][]): void => {
      signal.throwIfAborted();
      this.lines = lines;
      this.onChange();
    };
    const { kind, lines }: PlainPreview = await inLane('preview', path, async () =>
      signal.aborted ? { lines: [] } : plainPreview(path, pane),
    ).catch((error: unknown) => ({
      lines: [note(messageOf(error).replace(`${path}: `, ''), pane)],
    }));
    publish(lines);
    if (!kind) return;

    await new Promise((resolve) => setTimeout(resolve, HELPER_DELAY_MS));
    const { output } = await capture(['bbpreview', path, String(pane.columns), String(pane.rows)], {
      ...HELPER_LIMITS,
      folder: parentOf(path),
      env: { ...this.env, BBPREVIEW_KIND: kind },
      signal,
    });
    if (output.length > 0) publish(colouredLines(decode(output), pane.rows, pane.theme.coloured));
  }
}
