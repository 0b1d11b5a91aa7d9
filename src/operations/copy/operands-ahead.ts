import fs from 'node:fs';
import { nativePath } from '../../base/bytes.js';
import { type Owner, ownerIn } from '../disk/metadata.js';
import type { Progress } from '../disk/progress.js';
import { removeScratch } from '../disk/tree-removal.js';
import type { Tree } from '../disk/tree.js';
import { finishCopy, startCopy, suitsQueue } from './in-kernel.js';

const BATCH = 64;
/** A few files are not worth three hidden folders. */
const FEWEST = 16;

/**
 * Copies small files ahead of their turn. Node's threads make one batch in a hidden folder while
 * this thread names the one before. Whatever fails or changes here is copied again in its turn, and
 * reports its error then.
 */
export class CopiesAhead {
  private readonly made: (string | undefined)[] = [];
  private readonly owner: Owner | undefined;
  private batch: Promise<void> | undefined;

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

  /** The paths of the finished copies of that tree and those right after it. Ask in order. */
  async takeFrom(first: number): Promise<string[]> {
    if (this.batch && first % BATCH === 0) {
      await this.progress.watch(this.batch);
      this.batch = this.start(first + BATCH);
    }
    const paths: string[] = [];
    const end = first - (first % BATCH) + BATCH;
    for (let at = first, path; at < end && (path = this.finish(at)); at++) paths.push(path);
    return paths;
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

  private start(first: number): Promise<void> {
    const folder = this.folderOf(first);
    return new Promise((resolve) => {
      let running = 0;
      this.trees.slice(first, first + BATCH).forEach((tree, offset) => {
        if (!tree || !suitsQueue(tree.members[0]!)) return;
        const to = `${folder}/${first + offset}`;
        running++;
        startCopy(tree.root, to, (error) => {
          if (!error) this.made[first + offset] = to;
          if (--running === 0) resolve();
        });
      });
      if (running === 0) resolve();
    });
  }

  private finish(at: number): string | undefined {
    const to = this.made[at];
    if (to === undefined) return undefined;
    this.made[at] = undefined;
    const { root, members } = this.trees[at]!;
    try {
      return finishCopy({ from: root, to, owner: this.owner }, members[0]!) ? to : undefined;
    } catch {
      return undefined;
    }
  }
}
