import { fstatSync } from 'node:fs';
import { eraseEndLine } from 'ansi-escapes';
import { writeAll } from '../system/output.js';
import { isDumb } from '../terminal/abilities.js';
import { toFreshRow } from '../terminal/surface.js';
import { formatSize } from '../ui/format.js';
import { Line } from '../ui/line.js';

export interface Totals {
  bytes: number;
  totalBytes: number;
  items: number;
  totalItems: number;
}

/** Quicker work shows no bar. */
const DELAY_MS = 200;
const WIDEST_BAR = 30;

function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const padded = (part: number): string => String(part).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${padded(minutes)}` : minutes}:${padded(whole % 60)}`;
}

/** Counts bytes if any are to be copied, and otherwise items. */
function progressLine(
  label: string,
  { bytes, totalBytes, items, totalItems }: Totals,
  seconds: number,
  columns: number,
): string {
  const [done, total] = totalBytes > 0 ? [bytes, totalBytes] : [items, totalItems];
  const format = totalBytes > 0 ? formatSize : (count: number) => String(Math.round(count));
  const figures = total > 0 ? [`${format(done)}/${format(total)}`] : [];
  if (done > 0 && seconds > 0) {
    const rate = done / seconds;
    figures.push(`${format(rate)}/s`, `${formatDuration(Math.max(0, total - done) / rate)} left`);
  }
  const text = figures.join('  ');
  const width = Math.min(WIDEST_BAR, columns - label.length - text.length - 5);
  const filled = Math.floor(Math.min(1, done / (total || 1)) * width);
  const bar = width > 0 ? `[${'#'.repeat(filled).padEnd(width, '-')}] ` : '';
  return String(new Line(columns - 1).add(`${label} ${bar}${text}`));
}

/** One row on standard error, if that is a terminal. It changes no modes. */
export class ProgressBar {
  private readonly created = Date.now();
  /** When there was last nothing done: the rate leaves out the time spent counting. */
  private started = this.created;
  private isShown = false;

  constructor(private readonly label: string) {}

  draw(totals: Totals): void {
    const now = Date.now();
    if (totals.bytes + totals.items === 0) this.started = now;
    if (now - this.created < DELAY_MS || !fstatSync(2).isCharacterDevice()) return;
    if (!process.stderr.isTTY || isDumb(process.env)) return;
    const columns = process.stderr.columns || 80;
    const line = progressLine(this.label, totals, (now - this.started) / 1000, columns);
    this.write((this.isShown ? '\r' : toFreshRow({ columns, rows: 1 })) + line);
    this.isShown = true;
  }

  erase(): void {
    if (this.isShown) this.write('\r');
    this.isShown = false;
  }

  private write(text: string): void {
    try {
      writeAll(2, Buffer.from(text + eraseEndLine));
    } catch {
      // The window has closed; the hang-up stops the work.
    }
  }
}
