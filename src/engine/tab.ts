import { type Arrangement, arrange, measuresFor } from './arrangement.js';
import type { FileSystem } from './file-system.js';
import { bestRow, narrow } from './filter.js';
import { FuzzyQuery } from './fuzzy.js';
import { History } from './history.js';
import { Listing } from './listing.js';
import { pathBelow } from '../base/paths.js';
import { type Row, Rows } from './rows.js';
import { DEFAULT_SETTINGS, type Settings } from './settings.js';
import type { Shuffle } from './shuffle.js';
import { DEFAULT_SORT } from './sort-order.js';
import type { Viewport } from './viewport.js';
import { newVisit, type Visit } from './visit.js';
import { Work } from './work.js';

/** What all the tabs of a browser have in common. */
export interface Shared {
  readonly files: FileSystem;
  readonly selection: ReadonlySet<string>;
  readonly shuffle: Shuffle;
}

export interface TabOptions {
  folder: string;
  /** The name in `folder` that the cursor starts on. */
  focus?: string | undefined;
  rows: number;
}

/** A folder as it shows, with its history and settings. */
export class Tab {
  readonly history: History;
  /** The folder last left, whichever way. */
  previousFolder: string | undefined;
  settings = DEFAULT_SETTINGS;
  /** The reading or sorting under way. */
  work: Work | undefined;
  private visit: Visit;
  /** The first read waits for the settings that start-up brings, so that it happens once. */
  private started = false;
  private readonly lastCursors = new Map<string, string>();

  constructor(
    private readonly shared: Shared,
    { folder, focus, rows }: TabOptions,
  ) {
    this.history = new History(folder);
    this.visit = newVisit(folder, rows, focus, focus);
  }

  get folder(): string {
    return this.visit.listing.folder;
  }

  get listing(): Listing {
    return this.visit.listing;
  }

  get rows(): Rows {
    return this.visit.rows;
  }

  get viewport(): Viewport {
    return this.visit.viewport;
  }

  get filter(): FuzzyQuery | undefined {
    return this.visit.filter;
  }

  get showsSelection(): boolean {
    return this.visit.showsSelection ?? false;
  }

  get listed(): boolean {
    return this.visit.listed;
  }

  get cursorRow(): Row | undefined {
    return this.rows.at(this.viewport.cursor);
  }

  get cursorPath(): string | undefined {
    return this.cursorRow?.path;
  }

  private get cursorName(): string | undefined {
    return this.cursorRow?.label;
  }

  /** The rows on screen, and `margin` more at each end. */
  rowsInView(margin = 0): Row[] {
    const { scroll, rows } = this.viewport;
    return this.rows.slice(scroll - margin, scroll + rows + margin);
  }

  /** The viewport, for a move that puts the cursor on a file for good. */
  placeCursor(): Viewport {
    this.visit.placed = true;
    return this.viewport;
  }

  /** Reads the first folder, unless that has begun. */
  async start(): Promise<void> {
    if (!this.started) await this.update();
  }

  /** Goes to `folder`, with the cursor on `target` if given. On failure nothing changes. */
  async open(folder: string, target?: string): Promise<void> {
    const cameFrom = pathBelow(folder, this.folder)?.split('/', 1)[0];
    const focus = target ?? cameFrom ?? this.rememberedCursor(folder);
    await this.enter(newVisit(folder, this.viewport.rows, focus, target));
  }

  private rememberedCursor(folder: string): string | undefined {
    const stays = folder === this.folder && this.visit.placed && !this.showsSelection;
    return (stays ? this.cursorName : undefined) ?? this.lastCursors.get(folder);
  }

  /** Lists the selected files, until the next `open`. */
  async openSelection(): Promise<void> {
    await this.enter({ ...newVisit(this.folder, this.viewport.rows), showsSelection: true });
  }

  private async enter(visit: Visit): Promise<void> {
    const { visit: previous, started, cursorName, folder } = this;
    if (previous.placed && !previous.showsSelection && cursorName !== undefined)
      this.lastCursors.set(folder, cursorName);
    this.visit = visit;
    try {
      await this.update();
      if (folder !== this.folder || visit.showsSelection) this.previousFolder = folder;
    } catch (error) {
      previous.viewport.resize(this.viewport.rows);
      this.visit = previous;
      this.started = started;
      throw error;
    }
  }

  /** The cursor stays on its file, even one that nothing has placed. */
  async reread(): Promise<void> {
    this.visit.stale = true;
    await this.update({ keepsCursor: true });
  }

  /** Narrows the rows, with the cursor on the best match. With no text, the cursor keeps its file. */
  setFilter(text: string): void {
    const { visit, filter: previous } = this;
    if (text === (previous?.text ?? '')) return;
    const filter = (visit.filter = text === '' ? undefined : new FuzzyQuery(text));
    // A longer query can only match fewer.
    const candidates = previous && text.startsWith(previous.text) ? visit.rows : visit.sorted;
    const rows = narrow(candidates, filter);
    const row = filter ? bestRow(rows, filter) : rows.indexOf(this.cursorName);
    visit.rows = rows;
    this.viewport.count = rows.length;
    this.placeCursor().jumpTo(row);
  }

  /** Applies settings that decide which files show, or in what order. */
  async configure(changes: Partial<Settings>): Promise<void> {
    const previous = this.settings;
    this.settings = { ...previous, ...changes };
    if ('glob' in changes || 'showDot' in changes || 'showDotDot' in changes) {
      this.visit.stale = true;
      if (this.listed) this.visit.alwaysShown = undefined;
    }
    if (!this.started) return;
    try {
      await this.update();
    } catch (error) {
      this.settings = previous;
      throw error;
    }
  }

  /** Brings the rows up to date. A later call takes over from one that is still under way. */
  private async update({ keepsCursor = false } = {}): Promise<void> {
    this.started = true;
    this.work?.dispose();
    const work = (this.work = new Work(this.shared.files));
    try {
      await work.perform(() => this.rebuild(work, keepsCursor));
    } finally {
      if (this.work === work) this.work = undefined;
    }
  }

  private async rebuild(work: Work, keepsCursor: boolean): Promise<void> {
    const { visit, settings, listed: wasListed } = this;
    const { selection, shuffle } = this.shared;
    const read = (): Promise<Listing> =>
      visit.showsSelection
        ? Listing.ofPaths(this.folder, [...selection], work)
        : Listing.read(this.folder, settings, visit.alwaysShown, work);
    const listing = visit.stale ? await read() : visit.listing;
    const by: Arrangement = { ...settings, selection, shuffle };
    const measures = measuresFor(settings.sort);
    if (!listing.hasMeasured(measures)) {
      // Names first: on a slow mount the sizes may take minutes.
      if (!wasListed) {
        this.show(listing, await arrange(listing, { ...by, sort: DEFAULT_SORT }, work), work);
      }
      await listing.measure(measures, work);
    }
    this.show(listing, await arrange(listing, by, work), work, keepsCursor && wasListed);
  }

  private show(listing: Listing, order: Uint32Array, work: Work, keepsCursor = false): void {
    work.throwIfDisposed();
    const { visit, viewport } = this;
    const sorted = Rows.of(listing, order);
    const rows = narrow(sorted, visit.filter);
    const name = visit.focus ?? (visit.placed || keepsCursor ? this.cursorName : undefined);
    const row = rows.indexOf(name);
    viewport.count = rows.length;
    viewport.jumpTo(row >= 0 ? row : visit.placed ? viewport.cursor : 0);
    visit.placed ||= row >= 0 && visit.focus !== undefined;
    Object.assign(visit, { listing, sorted, rows, listed: true, stale: false, focus: undefined });
  }
}
