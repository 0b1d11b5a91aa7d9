import fuzzysort from 'fuzzysort';
import { FuzzyQuery } from '../engine/fuzzy.js';

const FIRST_DEPTH = 500;
const ITEMS_BETWEEN_CLOCK_READS = 256;
/** Only this much of an item is scored, so that no one item can take long. */
const LONGEST_SCORED = 1024;

/** Ranks a growing list against one query, a little at a time. */
export class Ranking {
  readonly query: FuzzyQuery;
  matched = 0;
  private scanned = 0;
  /** The best so far, best first. Only as many are kept as anyone has scrolled to. */
  private best: { id: number; score: number }[] = [];
  private depth = FIRST_DEPTH;

  constructor(
    private readonly items: readonly string[],
    text: string,
  ) {
    this.query = new FuzzyQuery(text);
  }

  get isComplete(): boolean {
    return this.scanned === this.items.length;
  }

  /** The index of the item in this place. */
  at(place: number): number | undefined {
    if (this.query.isEmpty) return place < this.matched ? place : undefined;
    if (place >= this.depth && place < this.matched) {
      this.depth = place * 4;
      this.best = [];
      this.scanned = this.matched = 0;
      this.advance(Infinity);
    }
    return this.best[place]?.id;
  }

  placeOf(id: number): number {
    return this.query.isEmpty ? id : this.best.findIndex((entry) => entry.id === id);
  }

  advance(budgetMs: number): void {
    const { items, query } = this;
    if (query.isEmpty) this.scanned = this.matched = items.length;
    const deadline = Date.now() + budgetMs;
    while (this.scanned < items.length) {
      const id = this.scanned++;
      if (query.matches(items[id]!)) this.admit(id, this.resultFor(id)?.score ?? 0);
      if (id % ITEMS_BETWEEN_CLOCK_READS === 0 && Date.now() > deadline) return;
    }
  }

  /** A prepared target is not cached; fuzzysort's cache would take a gigabyte for 500,000 paths. */
  private resultFor(id: number): ReturnType<typeof fuzzysort.single> {
    return fuzzysort.single(
      this.query.text,
      fuzzysort.prepare(this.items[id]!.slice(-LONGEST_SCORED)),
    );
  }

  private admit(id: number, score: number): void {
    const { best } = this;
    this.matched++;
    if (best.length === this.depth && score <= best.at(-1)!.score) return;
    best.splice(best.findLastIndex((entry) => entry.score >= score) + 1, 0, { id, score });
    if (best.length > this.depth) best.pop();
  }

  positionsIn(id: number): readonly number[] {
    const item = this.items[id]!;
    // fuzzysort prefers the starts of words, but knows nothing of smart case.
    const isUsable =
      !this.query.isEmpty && item.length <= LONGEST_SCORED;
    return (isUsable && this.resultFor(id)?.indexes) || this.query.positionsIn(item);
  }
}
