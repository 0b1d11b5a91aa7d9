import { finishCopy, startCopy } from './in-kernel.js';
import { isUnsupported, type Owner } from '../disk/metadata.js';
import type { Progress } from '../disk/progress.js';
import type { Member } from '../disk/tree.js';

const MOST_AT_ONCE = 64;

/** Copies small files on Node's threads, while this one gives the finished their metadata. */
export class CopyQueue {
  /** Those that failed or changed, for the caller to take and copy by chunks. */
  readonly returned: Member[] = [];
  /** Whether the target has refused a mode, as it then will for every file. */
  isRefused = false;
  private running = 0;
  private failure: Error | undefined;
  private waiter: { level: number; wake(): void } | undefined;

  constructor(
    private readonly progress: Progress,
    private readonly owner: Owner,
  ) {}

  /** Returns a promise when the caller must wait for room. */
  add(from: string, to: string, member: Member): Promise<void> | undefined {
    startCopy(from, to, (error) => {
      try {
        if (error && error.code !== 'EACCES' && isUnsupported(error)) this.isRefused = true;
        if (!error && finishCopy({ from, to, owner: this.owner }, member))
          this.progress.bytes += member.size;
        else this.returned.push(member);
      } catch (failure) {
        this.failure ??= failure as Error;
      }
      if (--this.running === this.waiter?.level) this.waiter.wake();
    });
    return ++this.running < MOST_AT_ONCE ? undefined : this.drain(MOST_AT_ONCE / 2);
  }

  /** Waits until only `level` copies are running, and throws if one could not be finished. */
  async drain(level = 0): Promise<void> {
    if (this.running > level) await new Promise<void>((wake) => (this.waiter = { level, wake }));
    if (this.failure) throw this.failure;
  }
}
