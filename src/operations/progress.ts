import { FATAL_SIGNALS, onSignals, statusForSignal } from '../system/exit.js';
import { ProgressBar, type Totals } from './progress-bar.js';
import { Stopped } from './stopped.js';

const BREATH_MS = 50;

/** Counts the work, shows it, and notices signals at the points where it is safe to stop. */
export class Progress implements Totals {
  bytes = 0;
  totalBytes = 0;
  items = 0;
  totalItems = 0;
  private readonly bar: ProgressBar;
  private lastBreath = Date.now();
  private stopped: Stopped | undefined;

  private constructor(label: string) {
    this.bar = new ProgressBar(label);
  }

  static async during(label: string, work: (progress: Progress) => Promise<void>): Promise<void> {
    const progress = new Progress(label);
    const stopListening = onSignals(FATAL_SIGNALS, (signal) => {
      progress.stopped = new Stopped(statusForSignal(signal));
    });
    try {
      await work(progress);
    } finally {
      stopListening();
      progress.bar.erase();
    }
  }

  /** Clears the bar, for a question. It comes back by itself. */
  stepAside(): void {
    this.bar.erase();
  }

  /** Work is synchronous, for speed, so now and then it must let signals in. Throws after one. */
  checkpoint(): Promise<void> | undefined {
    if (!this.stopped && Date.now() - this.lastBreath < BREATH_MS) return undefined;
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
    if (this.stopped) throw this.stopped;
    this.lastBreath = Date.now();
    this.bar.draw(this);
  }
}
