import { Bindings } from './bindings.js';
import type { FileSystem } from './file-system.js';
import { Shuffle } from './shuffle.js';
import type { Snapshot } from './snapshot.js';
import { formatSort } from './sort-order.js';
import { type Shared, Tab, type TabOptions } from './tab.js';

export interface BrowserOptions extends TabOptions {
  files: FileSystem;
  home: string;
}

/** The state of one browser. Commands change it; fronts read it. */
export class Browser implements Shared {
  readonly files: FileSystem;
  readonly home: string;
  readonly firstFolder: string;
  readonly bindings = new Bindings();
  readonly shuffle = new Shuffle(Math.floor(Math.random() * 2 ** 32));
  /** Full paths, in the order they were selected. */
  readonly selection = new Set<string>();
  readonly tab: Tab;
  quitting = false;

  constructor(options: BrowserOptions) {
    this.files = options.files;
    this.home = options.home;
    this.firstFolder = options.folder;
    this.tab = new Tab(this, options);
  }

  snapshot(): Snapshot {
    const { folder, cursorPath, rows, settings } = this.tab;
    return {
      path: folder,
      cursor: cursorPath ?? null,
      selected: [...this.selection],
      files: Array.from({ length: rows.length }, (_, index) => rows.labelAt(index)),
      glob: settings.glob,
      sort: formatSort(settings.sort),
      columns: settings.columns.join(''),
      interleave: settings.interleave,
    };
  }
}
