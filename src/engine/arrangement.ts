import { isFolderKind } from './entries.js';
import type { Listing, Measure } from './listing.js';
import type { Shuffle } from './shuffle.js';
import type { SortKey, SortMethod, SortOrder } from './sort-order.js';
import type { Work } from './work.js';

export interface Arrangement {
  sort: SortOrder;
  interleave: boolean;
  selection: ReadonlySet<string>;
  shuffle: Shuffle;
}

const MEASURES: Partial<Record<SortMethod, Measure>> = {
  s: 'size',
  m: 'mtimeMs',
  a: 'atimeMs',
  c: 'ctimeMs',
  p: 'mode',
};
const SMALLEST_TO_BREATHE = 20_000;

/** Names never tie, so the keys behind the name have no effect. */
function keysBeforeName(sort: SortOrder): SortOrder {
  return sort.slice(
    0,
    sort.findIndex(({ method }) => method === 'n'),
  );
}

/** What must be known of every file before `sort` can be applied. */
export function measuresFor(sort: SortOrder): Measure[] {
  return keysBeforeName(sort).flatMap(({ method }) => MEASURES[method] ?? []);
}

/** One number for each id; the smallest goes first. */
function weightsFor(
  { method, reversed }: SortKey,
  listing: Listing,
  by: Arrangement,
): Float64Array {
  const measure = MEASURES[method];
  const values = measure ? listing.measured(measure) : new Float64Array(listing.size);
  const weigh = (value: number, id: number): number => {
    if (method === '*') return by.selection.has(listing.pathOf(id)) ? 0 : 1;
    if (method === 'r') return by.shuffle.ticketOf(listing.nameOf(id));
    return method === 'p' ? -(value & 0o7777) : -value;
  };
  return values.map((value, id) => (reversed ? -weigh(value, id) : weigh(value, id)));
}

/** A merge sort, because the built-in sort cannot pause to let keys through. */
async function sortStably(
  ids: Uint32Array,
  weights: Float64Array,
  work: Work,
): Promise<Uint32Array> {
  let from = ids;
  let to: Uint32Array = new Uint32Array(ids.length);
  for (let width = 1; width < ids.length; width *= 2) {
    for (let start = 0; start < ids.length; start += 2 * width) {
      const middle = Math.min(start + width, ids.length);
      const end = Math.min(middle + width, ids.length);
      for (let at = start, left = start, right = middle; at < end; at++) {
        const takeLeft =
          right === end || (left < middle && weights[from[left]!]! <= weights[from[right]!]!);
        to[at] = takeLeft ? from[left++]! : from[right++]!;
      }
    }
    [from, to] = [to, from];
    if (ids.length > SMALLEST_TO_BREATHE) await work.breathe();
  }
  return from;
}

/** The listing's ids in the order they show: `.` and `..`, then folders, then files. */
export async function arrange(listing: Listing, by: Arrangement, work: Work): Promise<Uint32Array> {
  work.begin('Sorting', listing.size);
  let ids: Uint32Array = listing.byName.slice();
  if (by.sort.some(({ method, reversed }) => method === 'n' && reversed)) ids.reverse();
  for (const key of keysBeforeName(by.sort).toReversed()) {
    ids = await sortStably(ids, weightsFor(key, listing, by), work);
  }

  const order = new Uint32Array(listing.size);
  let placed = 0;
  let waiting = 0;
  for (let id = ids.length; id < listing.size; id++) order[placed++] = id;
  for (let at = 0; at < ids.length; at++) {
    const id = ids[at]!;
    if (!by.interleave && isFolderKind(listing.kindOf(id))) order[placed++] = id;
    else ids[waiting++] = id;
  }
  order.set(ids.subarray(0, waiting), placed);
  return order;
}
