import { FileError, messageOf, UserError } from '../engine/errors.js';
import { parentOf } from '../engine/paths.js';
import { codeOf } from '../files/file-errors.js';
import { changeSince, outlineOf } from './comparison.js';
import { Copier } from './copier.js';
import { flush, flushCopy } from './durability.js';
import type { JournalEntry } from './journal-entry.js';
import type { Step, TrashStep } from './journal-format.js';
import { isTaken } from './places.js';
import type { Progress } from './progress.js';
import { checkRemovable, removeScratch, removeSpare } from './removal.js';
import { renameSafely } from './safe-rename.js';
import type { TrashFolders } from './trash-folders.js';
import { dropNote, planTrashing, putInTrash } from './trash-items.js';
import { readTree, type Tree } from './tree.js';

export interface Destination {
  to: string;
  /** Whether what is there goes to the trash. */
  replacing?: boolean;
}

/** Runs the renames that make a change visible, with whatever must come before and after. */
type Commit = (renames: () => void | Promise<void>) => Promise<void>;

/** The changes that `bb fs` makes. Each is in the journal first, and happens wholly or not at all. */
export class Operation {
  private readonly copier: Copier;

  constructor(
    readonly entry: JournalEntry,
    readonly progress: Progress,
    readonly trashes: TrashFolders,
  ) {
    this.copier = new Copier(progress);
  }

  trash(path: string): TrashStep {
    for (;;) {
      const step = planTrashing(path, this.trashes.trashFor(path));
      this.entry.push(step);
      try {
        putInTrash(step);
        return step;
      } catch (error) {
        this.entry.popTo(this.entry.steps.length - 1);
        if (codeOf(error) !== 'EEXIST') throw error;
      }
    }
  }

  /** `made` is a finished copy under a hidden name, if there is one already. */
  copy(tree: Tree, { to, replacing }: Destination, made?: string): Promise<void> {
    const place = (staged: string): Promise<void> => {
      const step: Step = { step: 'copy', from: tree.root, to, ...outlineOf(tree) };
      return this.commit(step, replacing, () => renameSafely(staged, to));
    };
    return this.staging(tree, to, place, made);
  }

  /** `tree` is what `from` holds, if it is known to be on another device. */
  move(from: string, { to, replacing }: Destination, tree?: Tree): Promise<void> {
    const commit: Commit = (renames) => this.commit({ step: 'move', from, to }, replacing, renames);
    return tree ? this.carry(tree, to, commit) : this.relocate(from, to, commit);
  }

  /** Reverses the step on top of the journal, which goes on describing it meanwhile. */
  moveBack({ from, to }: Step): Promise<void> {
    return this.relocate(to, from, async (renames) => renames());
  }

  /** Removes a tree whose contents exist elsewhere. No part of it is left under its name. */
  async dropSpare(path: string): Promise<void> {
    const aside = this.entry.scratch(parentOf(path), 'moved');
    renameSafely(path, aside);
    await removeScratch(aside);
  }

  /** Reads a tree that is to cross to another device, and counts it as work to do. */
  async readToCarry(path: string): Promise<Tree> {
    const tree = await readTree(path, this.progress);
    checkRemovable(tree, { unlocking: true });
    this.progress.totalBytes += tree.bytes;
    return tree;
  }

  private async relocate(from: string, to: string, commit: Commit): Promise<void> {
    try {
      await commit(() => renameSafely(from, to));
    } catch (error) {
      if (codeOf(error) !== 'EXDEV') throw error;
      await this.carry(await this.readToCarry(from), to, commit);
    }
  }

  /** Moves across devices. The original goes only once its copy is whole, on disk and in place. */
  private async carry(tree: Tree, to: string, commit: Commit): Promise<void> {
    const from = tree.root;
    const aside = this.entry.scratch(parentOf(from), 'moved');
    await this.staging(tree, to, async (staged) => {
      await flushCopy(staged, tree.members, this.progress);
      const changed = await changeSince(tree, this.progress);
      if (changed) throw new UserError(`${changed} changed while it was being moved`);
      await commit(async () => {
        renameSafely(staged, to);
        try {
          await flush(parentOf(to));
          renameSafely(from, aside);
        } catch (error) {
          renameSafely(to, staged);
          throw error;
        }
      });
    });
    try {
      await removeSpare({ ...tree, root: aside });
    } catch (error) {
      renameSafely(aside, from);
      const reason = messageOf(error).replace(aside, () => from);
      throw new UserError(`${to} is whole, but some of the original remains (${reason})`);
    }
  }

  /** Copies the tree under a hidden name beside `to`, for `place` to rename. */
  private async staging(
    tree: Tree,
    to: string,
    place: (staged: string) => Promise<void>,
    made?: string,
  ): Promise<void> {
    const staged = made ?? this.entry.scratch(parentOf(to), 'partial');
    const copy = { root: staged };
    try {
      if (!made) await this.copier.copy(tree, copy);
      await place(staged);
      copy.root = to;
    } catch (error) {
      await removeScratch(staged);
      if (!(error instanceof FileError)) throw error;
      throw new FileError(
        error.code,
        error.message.replace(staged, () => to),
      );
    }
  }

  private async commit(
    step: Step,
    replacing: boolean | undefined,
    renames: Parameters<Commit>[0],
  ): Promise<void> {
    const before = this.entry.steps.length;
    const displaced = replacing && isTaken(step.to) ? this.trash(step.to) : undefined;
    try {
      this.entry.push(step);
      await renames();
    } catch (error) {
      if (displaced) {
        this.entry.popTo(before + 1);
        renameSafely(displaced.to, displaced.from);
        dropNote(displaced);
      }
      this.entry.popTo(before);
      throw error;
    }
  }
}
