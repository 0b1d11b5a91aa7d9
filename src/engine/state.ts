import type { Browser } from './browser.js';
import type { Snapshot } from './snapshot.js';
import { formatSort } from './sort-order.js';

export function snapshotOf(browser: Browser): Snapshot {
  const { settings, listing } = browser;
  return {
    path: browser.folder,
    cursor: browser.cursorPath ?? null,
    selected: [...browser.selection],
    files: Array.from(browser.rows, (id) => listing.nameOf(id)),
    glob: settings.glob,
    sort: formatSort(settings.sort),
    columns: settings.columns.join(''),
    interleave: settings.interleave,
  };
}
