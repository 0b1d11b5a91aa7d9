import { UserError } from '../../base/errors.js';
import { parentOf } from '../../base/paths.js';
import { isFolder } from '../../files/disk.js';
import { areTwins, departureFrom } from '../copy/comparison.js';
import { isSwapName } from './entry.js';
import type { CopyStep, Step } from './format.js';
import type { Operation } from './operation.js';
import { checkWritable, isOneEntry, isTaken } from '../disk/status.js';
import { Projection } from './projection.js';
import { folded, isRespelling } from '../disk/spelling.js';
import { dropNote, isStillInTrash } from '../trash/items.js';
import { readTree } from '../disk/tree.js';

/**
 * What undo does about a step. `untaken`: a kill came before it. `twins`: a kill left the file
 * under both names. `gone`: its file has since been deleted or taken elsewhere.
 */
type Verdict = 'reverse' | 'untaken' | 'twins' | 'gone';

/** Undoes the steps of one journal entry, last first. */
export class Reversal {
  /** Paths that are no longer where the operation left them. */
  readonly gone: string[] = [];
  private readonly verdicts: Verdict[] = [];
  private readonly projection = new Projection();
  /** The results that will have gone, by their folded paths. */
  private readonly vacated = new Map<string, string>();
  private readonly checkedFolders = new Set<string>();

  constructor(private readonly operation: Operation) {}

  /** Throws if anything stands in the way of any step. Changes nothing. */
  async check({ wasInterrupted = false } = {}): Promise<void> {
    const { entry, progress } = this.operation;
    for (const step of entry.steps.toReversed()) {
      const isInDoubt = wasInterrupted && this.verdicts.length === 0;
      this.verdicts.push(await this.judge(step, isInDoubt));
      await progress.checkpoint();
    }
  }

  /** Calls back with each path that has been put back. */
  async perform(onRestored: (path: string) => void): Promise<void> {
    const { entry, progress } = this.operation;
    progress.totalItems = progress.items + this.verdicts.length;
    let isMidSwap = false;
    for (const verdict of this.verdicts) {
      const step = entry.steps.at(-1)!;
      const remaining = entry.steps.length - 1;
      if (verdict === 'twins') {
        await this.operation.dropSpare(step.to);
      } else if (verdict === 'gone') {
        if (!isSwapName(step.to)) this.gone.push(step.step === 'trash' ? step.from : step.to);
      } else if (verdict === 'reverse' && step.step === 'copy') {
        this.operation.trash(step.to);
      } else if (verdict === 'reverse') {
        await this.operation.moveBack(step);
        if (!isSwapName(step.from)) onRestored(step.from);
      }
      if (step.step === 'trash') dropNote(step);
      entry.popTo(remaining);
      progress.items++;
      // Stopping then would leave a file under a hidden name.
      isMidSwap = isSwapName(step.from) || (isMidSwap && !isSwapName(step.to));
      if (remaining > 0 && !isMidSwap) await progress.checkpoint();
    }
  }

  private existing(path: string): string | undefined {
    const now = this.projection.now(path);
    return now !== undefined && isTaken(now) ? now : undefined;
  }

  /** A name can seem taken only because another spelling of it is, by a file that is leaving. */
  private occupantOf(path: string): string | undefined {
    const now = this.existing(path);
    if (now === undefined) return undefined;
    const leaving = this.vacated.get(folded(now));
    return leaving !== undefined && leaving !== now && isRespelling(now, leaving) ? undefined : now;
  }

  private async judge(step: Step, isInDoubt: boolean): Promise<Verdict> {
    const isLost = step.step === 'trash' && !isStillInTrash(step);
    const result = isLost ? undefined : this.existing(step.to);
    if (result === undefined) {
      if (isInDoubt && (step.step === 'copy' || this.existing(step.from))) return 'untaken';
      // If its folder is missing too, it may be on a drive that is only unplugged.
      this.checkFolderOf(step.step === 'trash' ? step.from : step.to);
      return 'gone';
    }
    this.checkFolderOf(step.to);
    this.vacated.set(folded(result), result);
    if (step.step === 'copy') return this.judgeCopy(step, result);

    const occupant = this.occupantOf(step.from);
    if (occupant !== undefined) {
      if (!isInDoubt || isOneEntry(occupant, result) || !(await areTwins(occupant, result)))
        throw new UserError(`something else is now at ${step.from}`);
      this.projection.remove(step.to);
      return 'twins';
    }
    this.checkFolderOf(step.from);
    this.projection.move(step.to, step.from);
    return 'reverse';
  }

  private async judgeCopy(step: CopyStep, copy: string): Promise<Verdict> {
    const changed = departureFrom(step, await readTree(copy, this.operation.progress));
    if (changed !== undefined)
      throw new UserError(`${step.to}${changed} has changed since it was copied`);
    this.operation.trashes.trashFor(step.to);
    this.projection.remove(step.to);
    return 'reverse';
  }

  private checkFolderOf(path: string): void {
    const folder = parentOf(path);
    if (this.checkedFolders.has(folder)) return;
    const now = this.projection.now(folder);
    if (now === undefined || !isFolder(now)) throw new UserError(`the folder ${folder} is missing`);
    checkWritable(now);
    this.checkedFolders.add(folder);
  }
}
