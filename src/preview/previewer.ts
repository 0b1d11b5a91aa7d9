import { messageOf } from '../engine/errors.js';
import { parentOf } from '../engine/paths.js';
import { decode } from '../files/bytes.js';
import { inLane } from '../files/lanes.js';
import { capture } from '../scripts/capture.js';
import type { Environment } from '../system/launch.js';
import type { Span } from '../ui/line.js';
import { colouredLines } from './coloured-text.js';
import { note, type Pane, type PlainPreview, plainPreview } from './plain-preview.js';

/** Longer than a held key's repeat, so that scrolling starts no programs. */
const HELPER_DELAY_MS = 60;
const HELPER_LIMITS = { mostBytes: 1 << 20, mostMs: 10_000 };

/** Keeps the preview of one file at a time: first bb's own, then `bbpreview`'s if it has one. */
export class Previewer {
  lines: Span[][] = [];
  private path: string | undefined;
  private wanted = '';
  private current: AbortController | undefined;

  constructor(
    private readonly env: Environment,
    private readonly onChange: () => void,
  ) {}

  /** `version` is anything that changes when the file does. */
  show(path: string, version: string, pane: Pane): void {
    const wanted = [path, version, pane.columns, pane.rows, pane.showsDotfiles].join('\0');
    if (wanted === this.wanted) return;
    const lines = path === this.path ? this.lines : [];
    this.stop();
    [this.path, this.wanted, this.lines] = [path, wanted, lines];
    const { signal } = (this.current = new AbortController());
    this.load(path, pane, signal).catch(() => undefined);
  }

  stop(): void {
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
