import type { FuzzyQuery } from './fuzzy.js';
import { Listing } from './listing.js';
import { Rows } from './rows.js';
import { Viewport } from './viewport.js';

/** One visit to a folder. A new one replaces it whole, so a failed `cd` is simple to take back. */
export interface Visit {
  listing: Listing;
  /** Every row, in order. */
  sorted: Rows;
  filter: FuzzyQuery | undefined;
  /** Those that pass the filter. */
  rows: Rows;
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

export function newVisit(
  folder: string,
  height: number,
  focus?: string,
  alwaysShown?: string,
): Visit {
  return {
    listing: Listing.empty(folder),
    sorted: Rows.NONE,
    filter: undefined,
    rows: Rows.NONE,
    viewport: new Viewport(height),
    listed: false,
    stale: true,
    placed: false,
    focus,
    alwaysShown,
  };
}
