import { FileError, UserError } from '../../base/errors.js';
import { joinPath, nameOf, parentOf } from '../../base/paths.js';
import { codeOf } from '../../system/file-errors.js';
import { keepAccessList } from '../disk/attributes.js';
import { changeSince, outlineOf } from '../copy/comparison.js';
import { Copier } from '../copy/tree-copier.js';
import { flush, flushCopy } from '../copy/flushing.js';
import { numbered, randomToken } from '../disk/free-name.js';
import type { JournalEntry } from './entry.js';
import type { Step } from './format.js';
import { isGone, LeftOut } from '../disk/left-out.js';
import { IS_MAC } from '../disk/libc-calls.js';
import { isTaken } from '../disk/status.js';
import type { Progress } from '../disk/progress.js';
import { checkRemovable, removeOriginals, removeScratch } from '../disk/tree-removal.js';
import { renameSafely } from '../disk/safe-rename.js';
import type { TrashFolders } from '../trash/folders.js';
import { dropNote, planTrashing, putInTrash, type TrashStep } from '../trash/items.js';
import { readTree, type Tree } from '../disk/tree.js';

export interface Destination {
  to: string;
  /** What is there, as its folder spells it, if that goes to the trash. */
  replacing?: string;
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
    /** Takes a line for each file that was left out, or left behind. */
    readonly problems: string[],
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
  async copy(tree: Tree, { to, replacing }: Destination, made?: string): Promise<void> {
    const place = async (staged: string, copied: Tree): Promise<void> => {
      // On a volume with no attributes, macOS adds a file beside each that has some.
      const outline = outlineOf(IS_MAC && !made ? await readTree(staged) : copied);
      const step: Step = { step: 'copy', from: tree.root, to, ...outline };
      await this.commit(step, replacing, () => renameSafely(staged, to));
    };
    await this.staging(tree, to, place, { made });
    keepAccessList({ from: tree.root, to });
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

  /** Notes a failure that concerns one path alone, and throws any other. */
  goOnAfter(error: unknown): void {
    if (!(error instanceof LeftOut)) throw error;
    this.problems.push(error.message);
  }

  /** Removes a tree whose contents exist elsewhere. No part of it is left under its name. */
  async dropSpare(path: string): Promise<void> {
    const aside = this.entry.scratch(parentOf(path), 'moved');
    renameSafely(path, aside);
    await removeScratch(aside);
  }

  /** Reads a tree that is to cross to another device, and counts it as work to do. */
  async readToCarry(path: string): Promise<Tree> {
    const leaveOut = (failure: LeftOut): void => this.leaveOutOfMove(path, failure);
    const tree = await readTree(path, this.progress, { leaveOut });
    checkRemovable(tree, { unlocking: true });
    this.progress.totalBytes += tree.bytes;
    return tree;
  }

  /** A folder moves whole or not at all, so only a file that has vanished can be done without. */
  private leaveOutOfMove(root: string, failure: LeftOut): void {
    if (!isGone(failure))
      throw new LeftOut(failure.code, `${failure.message}, so ${root} was not moved`);
    this.problems.push(failure.message);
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
    const place = async (staged: string, copied: Tree): Promise<void> => {
      await flushCopy(staged, copied.members, this.progress);
      const changed = await changeSince(copied, this.progress);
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
    };
    const copied = await this.staging(tree, to, place, { isMove: true });
    keepAccessList({ from: aside, to });
    const reasons = removeOriginals({ ...copied, root: aside });
    if (reasons.length === 0) return;
    // Whoever is writing may have made the old name anew.
    const kept = isTaken(from)
      ? joinPath(parentOf(from), numbered(nameOf(from), randomToken(), false))
      : from;
    renameSafely(aside, kept);
    for (const reason of reasons)
      this.problems.push(`${reason.replace(aside, () => kept)}, so it stays; the copy is ${to}`);
  }

  /** Copies the tree under a hidden name beside `to`, for `place` to rename. Returns it as copied. */
  private async staging(
    tree: Tree,
    to: string,
    place: (staged: string, copied: Tree) => Promise<void>,
    { made, isMove }: { made?: string | undefined; isMove?: boolean },
  ): Promise<Tree> {
    const staged = made ?? this.entry.scratch(parentOf(to), 'partial');
    const copy = { root: staged };
    const reworded = ({ message }: Error): string => message.replace(staged, () => to);
    const leaveOut = (failure: LeftOut): void => {
      if (isMove) this.leaveOutOfMove(tree.root, failure);
      else this.problems.push(reworded(failure));
    };
    try {
      const copied = made ? tree : await this.copier.copy(tree, copy, leaveOut);
      await place(staged, copied);
      copy.root = to;
      return copied;
    } catch (error) {
      await removeScratch(staged);
      if (error instanceof FileError) error.message = reworded(error);
      throw error;
    }
  }

  private async commit(
    step: Step,
    replacing: string | undefined,
    renames: Parameters<Commit>[0],
  ): Promise<void> {
    const before = this.entry.steps.length;
    const displaced = replacing && isTaken(step.to) ? this.trash(replacing) : undefined;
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
