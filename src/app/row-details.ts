import type { Browser } from '../engine/browser.js';
import { isLinkKind } from '../engine/entries.js';
import type { Listing } from '../engine/listing.js';
import { disk, readLink } from '../files/disk.js';
import type { Details } from '../ui/file-row.js';

/** Fewer than Node has threads, so that a dead mount cannot take them all. */
const PARALLEL_FETCHES = 2;
/** Rows fetched beyond each end of the screen, so that scrolling by a key does not wait. */
const ROWS_AHEAD = 3;
const MOST_KEPT = 10_000;

/** Sizes, times and link targets, fetched only for the rows on and near the screen. */
export class RowDetails {
  private listing: Listing | undefined;
  /** By name, and kept through a refresh until replaced, so that columns do not blink. */
  private readonly known = new Map<string, Details>();
  /** The ids in `listing` that have been fetched, or are being. */
  private readonly asked = new Set<number>();
  private queue: number[] = [];
  private fetching = 0;
  private hasNews = false;

  constructor(
    private readonly browser: Browser,
    private readonly onArrival: (complete: boolean) => void,
  ) {}

  readonly of = (id: number): Details | undefined => {
    const { listing } = this.browser;
    return listing.folder === this.listing?.folder ? this.known.get(listing.nameOf(id)) : undefined;
  };

  /** Has every file fetched again when it next shows. */
  expire(): void {
    this.asked.clear();
  }

  /** Asks for what the rows on screen lack. True if that is worth a short wait. */
  request(): boolean {
    const isStuck = this.queue.length > 0;
    return this.enqueue(0) && !isStuck;
  }

  requestAhead(): void {
    this.enqueue(ROWS_AHEAD);
  }

  stop(): void {
    this.queue = [];
  }

  private rowsWithin(margin: number): Uint32Array {
    const { rows, viewport } = this.browser;
    return rows.subarray(
      Math.max(0, viewport.scroll - margin),
      viewport.scroll + viewport.rows + margin,
    );
  }

  private enqueue(margin: number): boolean {
    const { listing } = this.browser;
    const startsOver = listing.folder !== this.listing?.folder || this.known.size > MOST_KEPT;
    if (startsOver) this.known.clear();
    if (startsOver || listing !== this.listing) this.asked.clear();
    this.listing = listing;
    this.queue = [...this.rowsWithin(margin)].filter((id) => !this.asked.has(id));
    const lacksAny = this.queue.length > 0;
    while (this.fetching < PARALLEL_FETCHES && this.queue.length > 0) void this.fetchQueued();
    return lacksAny;
  }

  private async fetchQueued(): Promise<void> {
    this.fetching++;
    for (let id; (id = this.queue.shift()) !== undefined;) {
      const listing = this.listing!;
      this.asked.add(id);
      const path = listing.pathOf(id);
      const status = await disk.lstat(path).catch(() => undefined);
      const isLink = isLinkKind(listing.kindOf(id));
      const linkTarget = isLink ? await readLink(path).catch(() => undefined) : undefined;
      if (listing.folder !== this.listing?.folder) continue;
      this.known.set(listing.nameOf(id), { status, linkTarget });
      if (listing === this.listing && !this.rowsWithin(0).includes(id)) continue;
      this.hasNews = true;
      this.onArrival(false);
    }
    if (--this.fetching > 0 || !this.hasNews) return;
    this.hasNews = false;
    this.onArrival(true);
  }
}
