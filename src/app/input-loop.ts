import { cursorGetPosition } from 'ansi-escapes';
import type { Input } from '../terminal/key-decoder.js';
import type { Terminal } from '../terminal/terminal.js';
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
}

/** A task that outlasts one tick has its keys read, for Ctrl-c; at the second its progress shows. */
const TICK_MS = 50;
/** How long the keys behind one that starts a program are left unread, for that program. */
const RESERVED_MS = 2000;
const POSITION_WAIT_MS = 500;

/** Runs keys and other tasks one at a time, in order, and keeps listening when one is slow. */
export class InputLoop {
  private readonly tasks: Task[] = [];
  private waiting: Input[] = [];
  private interruptions: Promise<unknown> | undefined;
  private running = false;
  private stopped = false;
  private reservedUntil = 0;
  private ticker: NodeJS.Timeout | undefined;
  private onPosition: ((row: number | undefined) => void) | undefined;

  constructor(
    private readonly terminal: Terminal,
    private readonly screen: Screen,
    private readonly handler: InputHandler,
  ) {}

  get isBusy(): boolean {
    return this.running;
  }

  enqueue(task: Task): void {
    if (!this.tasks.includes(task)) this.tasks.push(task);
    void this.work();
  }

  /** Keys that were read early cannot be handed to a script, and must not act as commands. */
  dropWaitingKeys(): void {
    this.waiting = [];
    this.reservedUntil = 0;
  }

  stop(): void {
    this.stopped = true;
    clearInterval(this.ticker);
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
    const isSlow = this.screen.activity === 'slow';
    const answer =
      this.running && !this.onPosition ? this.handler.interrupt(input, !isSlow) : undefined;
    if (answer) {
      this.dropWaitingKeys();
      const answered = answer().then(() => this.handler.settle() && this.screen.update());
      this.interruptions = Promise.all([this.interruptions, answered]);
    } else {
      this.waiting.push(input);
      // Only once, or a user who keeps pressing Enter at a dead mount could never get to Ctrl-c.
      if (this.running && this.handler.handsOverKeyboard(input))
        this.reservedUntil ||= Date.now() + RESERVED_MS;
    }
    if (this.onPosition) this.listen();
    else if (this.running) this.readAhead();
    void this.work();
  }

  private readAhead(): void {
    if (this.terminal.isHeld && Date.now() >= this.reservedUntil) this.listen();
  }

  private startTicker(): void {
    let ticks = 0;
    this.ticker = setInterval(() => {
      ticks = this.terminal.isHeld ? ticks + 1 : 0;
      this.readAhead();
      if (ticks < 2) return;
      this.screen.activity = 'slow';
      this.screen.update();
    }, TICK_MS);
  }

  private nextTask(): Task | undefined {
    if (this.tasks.length > 0) return this.tasks.shift();
    const input = this.waiting.shift();
    return input && (() => this.handler.handle(input));
  }

  private async work(): Promise<void> {
    if (this.running || this.stopped) return;
    this.running = true;
    for (let task; !this.stopped && (task = this.nextTask());) {
      this.terminal.tty.stopReading();
      this.screen.activity = 'busy';
      this.startTicker();
      await task();
      for (let answers; (answers = this.interruptions); await answers)
        this.interruptions = undefined;
      clearInterval(this.ticker);
      if (!this.handler.settle()) return;
    }
    this.running = false;
    this.reservedUntil = 0;
    this.screen.activity = 'idle';
    this.screen.update();
    this.listen();
  }
}
