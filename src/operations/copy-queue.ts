import fs from 'node:fs';
import { nativePath } from '../files/bytes.js';
import { explain } from '../files/file-errors.js';
import { KERNEL_COPY, openToRead } from './contents.js';
import { keepMetadata } from './metadata.js';
import type { Progress } from './progress.js';
import type { Member } from './tree.js';

const MOST_AT_ONCE = 64;

/** Copies small files on Node's threads, while this one gives the finished their metadata. */
export class CopyQueue {
  private running = 0;
  private failure: Error | undefined;
  private waiter: { level: number; wake(): void } | undefined;

  constructor(private readonly progress: Progress) {}

  /** Returns a promise when the caller must wait for room. It rejects if a copy has failed. */
  add(from: string, to: string, member: Member): Promise<void> | undefined {
    fs.copyFile(nativePath(from), nativePath(to), KERNEL_COPY, (error) => {
      try {
        if (error) {
          // Node does not say which of the two files refused.
          fs.closeSync(openToRead(from));
          throw explain(error, to);
        }
        keepMetadata({ from, to }, member);
        this.progress.bytes += member.size;
      } catch (failure) {
        this.failure ??= failure as Error;
      }
      if (--this.running === this.waiter?.level) this.waiter.wake();
    });
    return ++this.running < MOST_AT_ONCE ? undefined : this.drain(MOST_AT_ONCE / 2);
  }

  /** Waits until only `level` copies are running, and throws if any has failed. */
  async drain(level = 0): Promise<void> {
    if (this.running > level) await new Promise<void>((wake) => (this.waiter = { level, wake }));
    if (this.failure) throw this.failure;
  }
}
