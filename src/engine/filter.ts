import type { FuzzyQuery } from './fuzzy.js';
import type { Listing } from './listing.js';

/** The ids that match, in the order they had. */
export function narrow(
  listing: Listing,
  ids: Uint32Array,
  filter: FuzzyQuery | undefined,
): Uint32Array {
  if (!filter) return ids;
  const kept = new Uint32Array(ids.length);
  let count = 0;
  for (let at = 0; at < ids.length; at++) {
    if (filter.matches(listing.nameOf(ids[at]!))) kept[count++] = ids[at]!;
  }
  return kept.subarray(0, count);
}

/** The first row that starts with the text, or else the first that holds it whole, or else the first. */
export function bestRow(listing: Listing, rows: Uint32Array, filter: FuzzyQuery): number {
  let holding: number | undefined;
  for (let row = 0; row < rows.length; row++) {
    const at = filter.fold(listing.nameOf(rows[row]!)).indexOf(filter.text);
    if (at === 0) return row;
    if (at > 0) holding ??= row;
  }
  return holding ?? 0;
}
