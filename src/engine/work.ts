import type { FileSystem } from './file-system.js';

class Cancelled extends Error {}

const PARALLEL_CALLS = 64;

/** One long piece of work on a listing: it shows its progress and can be cancelled. */
export class Work {
  activity: 'Reading' | 'Measuring' | 'Sorting' = 'Reading';
  done = 0;
  total: number | undefined;
  private cancelled = false;
  private abandon: () => void = () => undefined;

  constructor(readonly files: FileSystem) {}

  /** Resolves when `steps` end, or at once on cancellation, even if a call never returns. */
  perform(steps: () => Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      this.abandon = resolve;
      steps().then(resolve, reject);
    });
  }

  cancel(): void {
    this.cancelled = true;
    this.abandon();
  }

  begin(activity: Work['activity'], total?: number): void {
    this.activity = activity;
    this.total = total;
    this.report(0);
  }

  readonly report = (done: number): void => {
    this.check();
    this.done = done;
  };

  check(): void {
    if (this.cancelled) throw new Cancelled();
  }

  async breathe(): Promise<void> {
    await this.files.breathe();
    this.check();
  }

  /** Calls `step` for 0 to `count - 1`, several at a time. */
  async forEach(count: number, step: (index: number) => Promise<void>): Promise<void> {
    let next = 0;
    const worker = async (): Promise<void> => {
      while (next < count) {
        this.report(next);
        await step(next++);
      }
    };
    await Promise.all(Array.from({ length: Math.min(count, PARALLEL_CALLS) }, worker));
  }
}
