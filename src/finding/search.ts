import { withSlash } from '../base/paths.js';
import { Kind } from '../engine/entries.js';
import { explain } from '../system/file-errors.js';
import type { Hit, Search } from './background.js';
import { BatchedOutput } from './batched-output.js';
import { type ByteString, bytesOf, textOf } from './byte-strings.js';
import { Crew, type Job, type Order } from './crew.js';
import { matchingLines } from './file-search.js';
import { type Lock, newLock } from './lock.js';
import { Needle } from './needle.js';
import type { Entry } from './reading.js';
import { Ripgrep } from './ripgrep.js';
import { rootOf, Walk, type WalkOptions } from './walk.js';

export interface SearchOrder extends Order, WalkOptions {
  query: string;
  outputLock: Lock;
}

/** Batches start small, for an early first hit, and grow to what any system takes as arguments. */
const [FIRST_BATCH_BYTES, MOST_BATCH_BYTES] = [1 << 13, 1 << 17];
const BATCH_MS = 100;

/** Prints each hit as a line of JSON. */
export class SearchJob implements Job {
  private readonly walk: Walk;
  private readonly needle: Needle;
  private readonly ripgrep: Ripgrep;
  private readonly output: BatchedOutput;
  private files: ByteString[] = [];
  private batchBytes = FIRST_BATCH_BYTES;
  private room = FIRST_BATCH_BYTES;
  private settledAt = Date.now();

  constructor(private readonly order: SearchOrder) {
    this.walk = new Walk(order);
    this.needle = new Needle(order.query);
    this.ripgrep = new Ripgrep(this.needle);
    this.output = new BatchedOutput(order.outputLock);
  }

  visit(folder: ByteString, pending: ByteString[]): void {
    const parent = withSlash(folder);
    for (const { name, kind } of this.list(folder)) {
      if (kind === Kind.Folder) pending.push(parent + name);
      if (kind !== Kind.File) continue;
      this.files.push(parent + name);
      if ((this.room -= parent.length + name.length) < 0) this.settle();
    }
    if (Date.now() - this.settledAt >= BATCH_MS) this.settle();
  }

  settle(): void {
    const prefixLength = withSlash(this.order.root).length;
    for (const file of this.ripgrep.sift(this.files)) {
      for (const line of matchingLines(file, this.needle)) {
        const hit: Hit = { path: textOf(file.slice(prefixLength)), ...line };
        this.output.add(bytesOf(`${JSON.stringify(hit)}\n`));
      }
      this.output.add('');
    }
    this.output.flush();
    this.files = [];
    this.room = this.batchBytes = Math.min(2 * this.batchBytes, MOST_BATCH_BYTES);
    this.settledAt = Date.now();
  }

  /** In order of name, so that the hits hold still as the query grows. */
  private list(folder: ByteString): Entry[] {
    try {
      return this.walk.list(folder).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      if (folder === this.order.root) throw explain(error, textOf(folder));
      return [];
    }
  }
}

export function printHits({ folder, env, query, showsHidden }: Search): void {
  // No line of a text file holds either.
  if (query === '' || /[\0\n]/.test(query)) return;
  const order: SearchOrder = {
    work: 'search',
    parent: process.ppid,
    root: rootOf(folder),
    env,
    showsHidden,
    showsIgnored: false,
    query,
    outputLock: newLock(),
  };
  new Crew(order, new SearchJob(order)).run([order.root]);
}
