import fs from 'node:fs';
import { nativePath } from '../../base/bytes.js';
import { call } from '../../system/calls.js';
import { finishCopy, startCopy, suitsQueue } from './in-kernel.js';
import { type Owner, ownerIn } from '../disk/metadata.js';
import type { Progress } from '../disk/progress.js';
import { removeScratch } from '../disk/tree-removal.js';
import type { Tree } from '../disk/tree.js';

const BATCH = 64;
/** A few files are not worth three hidden folders. */
const FEWEST = 16;

/**
 * Copies small files ahead of their turn. Node's threads make one batch in a hidden folder while
 * this thread names the one before. Whatever fails or changes here is copied again in its turn, and reports
 * its error then.
 */
export class CopiesAhead {
  private readonly made = new Set<number>();
  private readonly owner: Owner | undefined;
  private batch: Promise<unknown> | undefined;

  constructor(
    private readonly folder: string,
    private readonly trees: readonly (Tree | undefined)[],
    private readonly progress: Progress,
  ) {
    if (trees.filter(Boolean).length < FEWEST) return;
    try {
      for (const path of [folder, this.folderOf(0), this.folderOf(BATCH)])
        fs.mkdirSync(nativePath(path), 0o700);
      this.owner = ownerIn(this.folderOf(0));
    } catch {
      return;
    }
    this.batch = this.start(0);
  }

  /** The path of a finished copy of that tree, if there is one. Ask for each tree, in order. */
  async take(at: number): Promise<string | undefined> {
    if (this.batch && at % BATCH === 0) {
      await this.progress.watch(this.batch);
      this.batch = this.start(at + BATCH);
    }
    if (!this.made.delete(at)) return undefined;
    const { root, members, bytes } = this.trees[at]!;
    const to = this.pathOf(at);
    try {
      if (!finishCopy({ from: root, to, owner: this.owner }, members[0]!)) return undefined;
    } catch {
      return undefined;
    }
    this.progress.bytes += bytes;
    return to;
  }

  /** Removes the copies that were not put in place. */
  async close(): Promise<void> {
    await this.batch;
    await removeScratch(this.folder);
  }

  /** Batches alternate between two folders, since the kernel locks one to change a name in it. */
  private folderOf(at: number): string {
    return `${this.folder}/${Math.floor(at / BATCH) % 2}`;
  }

  private pathOf(at: number): string {
    return `${this.folderOf(at)}/${at}`;
  }

  private start(first: number): Promise<unknown> {
    const trees = this.trees.slice(first, first + BATCH);
    return Promise.allSettled(
      trees.map(async (tree, offset) => tree && this.make(tree, first + offset)),
    );
  }

  private async make({ root, members }: Tree, at: number): Promise<void> {
    if (!suitsQueue(members[0]!)) return;
    const to = this.pathOf(at);
    await call<void>(to, (done) => startCopy(root, to, done));
    this.made.add(at);
  }
}
