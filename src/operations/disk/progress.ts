import type { Caller } from '../../prompts/caller.js';
import { ProgressBar, type Totals } from './progress-bar.js';

const BREATH_MS = 50;

/** Counts the work, shows it, and notices signals at the points where it is safe to stop. */
export class Progress implements Totals {
  bytes = 0;
  totalBytes = 0;
  items = 0;
  totalItems = 0;
  private lastBreath = Date.now();

  private constructor(
    private readonly bar: ProgressBar,
    private readonly signal: AbortSignal,
  ) {}

  static during(
    caller: Caller,
    label: string,
    work: (progress: Progress) => Promise<void>,
  ): Promise<void> {
    const bar = new ProgressBar(caller, label);
    return caller.stoppable((signal) => work(new Progress(bar, signal))).finally(() => bar.erase());
  }

  /** Clears the bar, for a question. It comes back by itself. */
  stepAside(): void {
    this.bar.erase();
  }

  /** Work is synchronous, for speed, so now and then it must let signals in. Throws after one. */
  checkpoint(): Promise<void> | undefined {
    if (!this.signal.aborted && Date.now() - this.lastBreath < BREATH_MS) return undefined;
    return new Promise((resolve) => setImmediate(resolve)).then(() => this.report());
  }

  /** Waits for a call on another thread, of whose bytes `measure` says how many are done. */
  async watch(call: Promise<unknown>, measure = (): number => 0): Promise<void> {
    let counted = 0;
    const count = (): void => {
      const done = measure();
      this.bytes += done - counted;
      counted = done;
    };
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        call.then(resolve, reject);
        timer = setInterval(() => {
          try {
            count();
            this.report();
          } catch (error) {
            reject(error);
          }
        }, BREATH_MS);
      });
      count();
    } finally {
      clearInterval(timer);
    }
  }

  private report(): void {
    this.signal.throwIfAborted();
    this.lastBreath = Date.now();
    this.bar.draw(this);
  }
}
