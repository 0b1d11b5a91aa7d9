import type { Kind } from './entries.js';
import type { Listing } from './listing.js';

/** A listing whose entries show as rows. */
export interface Branch {
  listing: Listing;
  depth: number;
  /** The way from the tab's folder to the listing's, with a trailing slash unless it is empty. */
  prefix: string;
  /** Row ids run on from one branch to the next; this is that of the listing's first entry. */
  firstId: number;
}

/** One row, made when asked for: a million of them would not fit. */
export interface Row {
  listing: Listing;
  /** Its id in `listing`. */
  id: number;
  depth: number;
  name: string;
  /** Its path from the tab's folder. */
  label: string;
  path: string;
  kind: Kind;
}

/** Entries of any number of listings, in the order they show. */
export class Rows {
  static readonly NONE = new Rows([], new Uint32Array(0));

  constructor(
    /** In order of `firstId`. */
    readonly branches: readonly Branch[],
    private readonly ids: Uint32Array,
  ) {}

  static of(listing: Listing, ids: Uint32Array): Rows {
    return new Rows([{ listing, depth: 0, prefix: '', firstId: 0 }], ids);
  }

  get length(): number {
    return this.ids.length;
  }

  at(index: number): Row | undefined {
    const rowId = this.ids[index];
    if (rowId === undefined) return undefined;
    const { listing, depth, prefix, firstId } = this.branchOf(rowId);
    const id = rowId - firstId;
    const name = listing.nameOf(id);
    const [path, kind] = [listing.pathOf(id), listing.kindOf(id)];
    return { listing, id, depth, name, label: prefix + name, path, kind };
  }

  labelAt(index: number): string {
    const rowId = this.ids[index]!;
    const { listing, prefix, firstId } = this.branchOf(rowId);
    return prefix + listing.nameOf(rowId - firstId);
  }

  slice(from: number, to: number): Row[] {
    const start = Math.max(0, from);
    const length = Math.min(to, this.length) - start;
    return Array.from({ length }, (_, offset) => this.at(start + offset)!);
  }

  /** The index of the row with this label, or -1. */
  indexOf(label: string | undefined): number {
    for (const { listing, prefix, firstId } of this.branches) {
      if (!label?.startsWith(prefix)) continue;
      const id = listing.idOfName(label.slice(prefix.length));
      if (id !== undefined) return this.ids.indexOf(firstId + id);
    }
    return -1;
  }

  keepOnly(isWanted: (index: number) => boolean): Rows {
    const kept = new Uint32Array(this.length);
    let count = 0;
    for (let index = 0; index < this.length; index++)
      if (isWanted(index)) kept[count++] = this.ids[index]!;
    return new Rows(this.branches, kept.subarray(0, count));
  }

  private branchOf(rowId: number): Branch {
    const { branches } = this;
    let low = 0;
    for (let high = branches.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (branches[middle]!.firstId <= rowId) low = middle;
      else high = middle - 1;
    }
    return branches[low]!;
  }
}
