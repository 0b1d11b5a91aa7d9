import { type Arrangement, arrange, measuresFor } from './arrangement.js';
import { Bindings } from './bindings.js';
import type { FileSystem } from './file-system.js';
import { bestRow, narrow } from './filter.js';
import { FuzzyQuery } from './fuzzy.js';
import { History } from './history.js';
import { Listing } from './listing.js';
import { pathBelow } from './paths.js';
import { DEFAULT_SETTINGS, type Settings } from './settings.js';
import { Shuffle } from './shuffle.js';
import { DEFAULT_SORT } from './sort-order.js';
import { Viewport } from './viewport.js';
import { Work } from './work.js';

export interface BrowserOptions {
  files: FileSystem;
  folder: string;
  /** The name in `folder` that the cursor starts on. */
  focus?: string | undefined;
  home: string;
  rows: number;
}

/** One visit to a folder. A new one replaces it whole, so a failed `cd` is simple to take back. */
interface Visit {
  listing: Listing;
  /** Every id, in order. */
  sorted: Uint32Array;
  filter: FuzzyQuery | undefined;
  /** The ids that pass the filter. */
  rows: Uint32Array;
  viewport: Viewport;
  /** False until the folder has been read once. */
  listed: boolean;
  /** The disk, or the glob, may have changed since the listing was read. */
  stale: boolean;
  /** False while the cursor is on top only because nothing has put it anywhere. */
  placed: boolean;
  /** The name that the cursor goes to when the listing arrives. */
  focus: string | undefined;
  /** A file that was asked for by name, and so shows whatever the glob says. */
  alwaysShown: string | undefined;
  /** The rows are the selected files, and not the folder's. */
  showsSelection?: true;
}

function newVisit(folder: string, height: number, focus?: string, alwaysShown?: string): Visit {
  return {
    listing: Listing.empty(folder),
    sorted: new Uint32Array(0),
    filter: undefined,
    rows: new Uint32Array(0),
    viewport: new Viewport(height),
    listed: false,
    stale: true,
    placed: false,
    focus,
    alwaysShown,
  };
}

/** The state of one browser. Commands change it; fronts read it. */
export class Browser {
  readonly files: FileSystem;
  readonly home: string;
  readonly firstFolder: string;
  /** The folder last left, whichever way. */
  previousFolder: string | undefined;
  readonly bindings = new Bindings();
  readonly history: History;
  readonly shuffle = new Shuffle(Math.floor(Math.random() * 2 ** 32));
  /** Full paths, in the order they were selected. */
  readonly selection = new Set<string>();
  settings = DEFAULT_SETTINGS;
  quitting = false;
  /** The reading or sorting under way. */
  work: Work | undefined;
  private visit: Visit;
  /** The first read waits for the settings that start-up brings, so that it happens once. */
  private started = false;
  private readonly lastCursors = new Map<string, string>();

  constructor({ files, folder, focus, home, rows }: BrowserOptions) {
    this.files = files;
    this.home = home;
    this.firstFolder = folder;
    this.history = new History(folder);
    this.visit = newVisit(folder, rows, focus, focus);
  }

  get folder(): string {
    return this.visit.listing.folder;
  }

  get listing(): Listing {
    return this.visit.listing;
  }

  get rows(): Uint32Array {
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

  get cursorId(): number | undefined {
    return this.rows[this.viewport.cursor];
  }

  get cursorPath(): string | undefined {
    const id = this.cursorId;
    return id === undefined ? undefined : this.listing.pathOf(id);
  }

  private get cursorName(): string | undefined {
    const id = this.cursorId;
    return id === undefined ? undefined : this.listing.nameOf(id);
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
    const { visit, listing, filter: previous } = this;
    if (text === (previous?.text ?? '')) return;
    const filter = (visit.filter = text === '' ? undefined : new FuzzyQuery(text));
    // A longer query can only match fewer.
    const candidates = previous && text.startsWith(previous.text) ? visit.rows : visit.sorted;
    const rows = narrow(listing, candidates, filter);
    const row = filter ? bestRow(listing, rows, filter) : rows.indexOf(this.cursorId ?? -1);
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
    this.work?.cancel();
    const work = (this.work = new Work(this.files));
    try {
      await work.perform(() => this.rebuild(work, keepsCursor));
    } finally {
      if (this.work === work) this.work = undefined;
    }
  }

  private async rebuild(work: Work, keepsCursor: boolean): Promise<void> {
    const { visit, settings, selection, shuffle, listed: wasListed } = this;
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

  private show(listing: Listing, sorted: Uint32Array, work: Work, keepsCursor = false): void {
    work.check();
    const { visit, viewport } = this;
    const rows = narrow(listing, sorted, visit.filter);
    const name = visit.focus ?? (visit.placed || keepsCursor ? this.cursorName : undefined);
    const row = name === undefined ? -1 : rows.indexOf(listing.idOfName(name) ?? -1);
    viewport.count = rows.length;
    viewport.jumpTo(row >= 0 ? row : visit.placed ? viewport.cursor : 0);
    visit.placed ||= row >= 0 && visit.focus !== undefined;
    Object.assign(visit, { listing, sorted, rows, listed: true, stale: false, focus: undefined });
  }
}
