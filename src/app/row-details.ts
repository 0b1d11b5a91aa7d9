import type { Browser } from '../engine/browser.js';
import { isLinkKind } from '../engine/entries.js';
import type { Listing } from '../engine/listing.js';
import { disk, readLink } from '../files/disk.js';
import type { Details } from '../ui/file-row.js';

/** Fewer than Node has threads, so that a dead mount cannot take them all. */
const PARALLEL_FETCHES = 2;
const MOST_KEPT = 10_000;

/** Sizes, times and link targets, fetched only for the rows on screen. */
export class RowDetails {
  private listing: Listing | undefined;
  /** By name, and kept through a refresh until replaced, so that columns do not blink. */
  private readonly known = new Map<string, Details>();
  private readonly asked = new Set<string>();
  private queue: number[] = [];
  private fetching = 0;

  constructor(
    private readonly browser: Browser,
    private readonly onArrival: (complete: boolean) => void,
  ) {}

  readonly of = (id: number): Details | undefined =>
    this.known.get(this.browser.listing.nameOf(id));

  /** Has every file fetched again when it next shows. */
  expire(): void {
    this.asked.clear();
  }

  /** Asks for what the rows on screen lack, and says whether there was anything. */
  request(): boolean {
    const { listing, rows, viewport } = this.browser;
    for (const id of this.queue) this.asked.delete(this.listing!.nameOf(id));
    const hadBacklog = this.queue.length > 0;
    if (listing.folder !== this.listing?.folder || this.known.size > MOST_KEPT) this.known.clear();
    if (listing !== this.listing || this.known.size === 0) this.asked.clear();
    this.listing = listing;

    const onScreen = rows.subarray(viewport.scroll, viewport.scroll + viewport.rows);
    this.queue = [...onScreen].filter((id) => !this.asked.has(listing.nameOf(id)));
    for (const id of this.queue) this.asked.add(listing.nameOf(id));
    const wanted = this.queue.length > 0;
    while (this.fetching < PARALLEL_FETCHES && this.queue.length > 0) void this.fetchQueued();
    return wanted && !hadBacklog;
  }

  private async fetchQueued(): Promise<void> {
    this.fetching++;
    for (let id; (id = this.queue.shift()) !== undefined;) {
      const listing = this.listing!;
      const path = listing.pathOf(id);
      const status = await disk.lstat(path).catch(() => undefined);
      const isLink = isLinkKind(listing.kindOf(id));
      const linkTarget = isLink ? await readLink(path).catch(() => undefined) : undefined;
      if (listing.folder !== this.listing?.folder) continue;
      this.known.set(listing.nameOf(id), { status, linkTarget });
      this.onArrival(false);
    }
    if (--this.fetching === 0) this.onArrival(true);
  }

  stop(): void {
    this.queue = [];
  }
}
