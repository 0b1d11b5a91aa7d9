import type { Browser } from '../engine/browser.js';
import { isLinkKind } from '../engine/entries.js';
import type { Listing } from '../engine/listing.js';
import { disk, readLink } from '../files/disk.js';
import { LANE_WIDTH } from '../files/lanes.js';
import type { Details } from '../ui/file-row.js';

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
  /** The paths being fetched in this folder, and whether each is past the wait for one frame. */
  private fetching = new Map<string, { isOverdue: boolean }>();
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
    return this.enqueue(0) && this.isAnyDue;
  }

  /** Call after a frame. No later one waits for what that went out without. */
  requestAhead(): void {
    for (const fetch of this.fetching.values()) fetch.isOverdue = true;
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

  private get isAnyDue(): boolean {
    return [...this.fetching.values()].some(({ isOverdue }) => !isOverdue);
  }

  private enqueue(margin: number): boolean {
    const { listing } = this.browser;
    const hasMoved = listing.folder !== this.listing?.folder;
    if (hasMoved) this.fetching = new Map();
    const startsOver = hasMoved || this.known.size > MOST_KEPT;
    if (startsOver) this.known.clear();
    if (startsOver || listing !== this.listing) this.asked.clear();
    this.listing = listing;
    this.queue = [...this.rowsWithin(margin)].filter((id) => !this.asked.has(id));
    const lacksAny = this.queue.length > 0;
    this.fetchQueued();
    return lacksAny;
  }

  private fetchQueued(): void {
    const { fetching, listing } = this;
    for (let id; fetching.size < LANE_WIDTH && (id = this.queue.shift()) !== undefined;) {
      if (!fetching.has(listing!.pathOf(id))) void this.fetch(listing!, id);
    }
  }

  private async fetch(listing: Listing, id: number): Promise<void> {
    const { fetching } = this;
    const path = listing.pathOf(id);
    this.asked.add(id);
    fetching.set(path, { isOverdue: false });
    const status = await disk.lstat(path).catch(() => undefined);
    const isLink = isLinkKind(listing.kindOf(id));
    const linkTarget = isLink ? await readLink(path).catch(() => undefined) : undefined;
    if (fetching !== this.fetching) return;
    fetching.delete(path);
    this.known.set(listing.nameOf(id), { status, linkTarget });
    this.fetchQueued();
    this.hasNews ||= listing !== this.listing || this.rowsWithin(0).includes(id);
    if (!this.hasNews) return;
    const isComplete = !this.isAnyDue;
    this.hasNews = !isComplete;
    this.onArrival(isComplete);
  }
}
