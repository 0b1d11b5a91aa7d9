import { cursorGetPosition } from 'ansi-escapes';
import type { Input } from '../terminal/key-decoder.js';
import type { Terminal } from '../terminal/terminal.js';
import type { CtrlCWatch } from './ctrl-c-watch.js';
import type { Screen } from './screen.js';

export type Task = () => Promise<void>;

export interface InputHandler {
  handle(input: Input): Promise<void>;
  /**
   * A key has come while a task is slow. Returns the task that answers it at once, if it need
   * not wait its turn. `typedAhead` keys were pressed before the progress showed.
   */
  interrupt(input: Input, typedAhead: boolean): Task | undefined;
  /** Whether the keys after this one may be meant for a script, or for the shell. */
  handsOverKeyboard(input: Input): boolean;
  /** Called after each task. Returns whether to go on. */
  settle(): boolean;
  /** Ctrl-c has come behind keys that were left unread. */
  abort(): void;
}

/** A task that outlasts one tick has its keys read, for Ctrl-c; at the second its progress shows. */
const TICK_MS = 50;
/** Background work starts only when no key has come for this long. */
const LULL_MS = 2;
const POSITION_WAIT_MS = 500;

/** Runs keys and other tasks one at a time, in order, and keeps listening when one is slow. */
export class InputLoop {
  private readonly background = new Set<Task>();
  private lull: NodeJS.Timeout | undefined;
  private waiting: Input[] = [];
  private interruptions: Promise<unknown> | undefined;
  private running = false;
  private stopped = false;
  /** A waiting key starts a program, so those behind it are that program's and stay unread. */
  private isReserved = false;
  /** The keys that come just after a reservation ends were typed ahead, however slow the task is. */
  private isCatchingUp = false;
  private ticker: NodeJS.Timeout | undefined;
  private onPosition: ((row: number | undefined) => void) | undefined;

  constructor(
    private readonly terminal: Terminal,
    private readonly screen: Screen,
    private readonly ctrlC: CtrlCWatch,
    private readonly handler: InputHandler,
  ) {}

  start(task: Task): void {
    void this.work(task);
  }

  /** Runs `task` once no key is waiting. */
  enqueue(task: Task): void {
    this.background.add(task);
    if (!this.running) this.awaitLull();
  }

  /** Call before a script gets the keyboard. Keys that were read early must not act as commands. */
  letGo(): void {
    this.ctrlC.stop();
    this.waiting = [];
    this.isReserved = false;
  }

  stop(): void {
    this.stopped = true;
    clearInterval(this.ticker);
    clearTimeout(this.lull);
    this.ctrlC.stop();
    this.onPosition?.(undefined);
  }

  /** Asks the terminal which row its cursor is on. Keys that come meanwhile are kept. */
  cursorRow(): Promise<number | undefined> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.onPosition?.(undefined), POSITION_WAIT_MS);
      this.onPosition = (row) => {
        clearTimeout(timer);
        this.onPosition = undefined;
        resolve(row);
      };
      this.terminal.tty.write(cursorGetPosition);
      this.listen();
    });
  }

  private listen(): void {
    if (!this.stopped) this.terminal.tty.readOne((input) => this.receive(input));
  }

  private receive(input: Input): void {
    if (input.type === 'position') {
      if (this.onPosition) return this.onPosition(input.row);
      return this.listen();
    }
    const answer =
      this.running && !this.onPosition
        ? this.handler.interrupt(input, this.screen.activity !== 'slow' || this.isCatchingUp)
        : undefined;
    if (answer) {
      this.waiting = [];
      const answered = answer().then(() => this.handler.settle() && this.screen.update());
      this.interruptions = Promise.all([this.interruptions, answered]);
    } else {
      this.waiting.push(input);
      this.reviewReservation();
    }
    if (this.onPosition) this.listen();
    else if (this.running) this.readAhead();
    void this.work();
  }

  private readAhead(): void {
    if (this.terminal.isHeld && !this.isReserved) this.listen();
  }

  private startTicker(): void {
    let ticks = 0;
    this.ticker = setInterval(() => {
      ticks = this.terminal.isHeld ? ticks + 1 : 0;
      const wasReserved = this.isReserved;
      if (this.waiting.length > 0) this.reviewReservation();
      this.isCatchingUp = wasReserved && !this.isReserved;
      this.readAhead();
      if (ticks < 2) return;
      if (this.isReserved) this.ctrlC.start(this.handler.abort);
      this.screen.activity = 'slow';
      this.screen.update();
    }, TICK_MS);
  }

  private awaitLull(): void {
    const [task] = this.background;
    if (!task || this.stopped) return;
    this.lull ??= setTimeout(() => {
      // Once more round the event loop, which reads any key that came while the timer was due.
      setImmediate(() => {
        this.lull = undefined;
        if (this.running) return;
        this.background.delete(task);
        void this.work(task, 'idle');
      });
    }, LULL_MS);
  }

  /** What a key does may be clearer now that the bindings, or the rows, have come. */
  private reviewReservation(): void {
    this.isReserved = this.waiting.some((input) => this.handler.handsOverKeyboard(input));
    if (!this.isReserved) this.ctrlC.stop();
  }

  private nextKey(): Task | undefined {
    this.reviewReservation();
    const input = this.waiting.shift();
    return input && (() => this.handler.handle(input));
  }

  /** Background work leaves the screen `idle`, or a stream of it would hold back every frame. */
  private async work(first?: Task, activity: 'busy' | 'idle' = 'busy'): Promise<void> {
    if (this.running || this.stopped) return;
    this.running = true;
    clearTimeout(this.lull);
    this.lull = undefined;
    for (let task = first ?? this.nextKey(); task && !this.stopped; task = this.nextKey()) {
      this.terminal.tty.stopReading();
      this.screen.activity = task === first ? activity : 'busy';
      this.startTicker();
      await task();
      for (let answers; (answers = this.interruptions); await answers)
        this.interruptions = undefined;
      clearInterval(this.ticker);
      this.ctrlC.stop();
      if (!this.handler.settle()) return;
    }
    this.running = false;
    this.screen.activity = 'idle';
    this.screen.update();
    this.listen();
    this.awaitLull();
  }
}
