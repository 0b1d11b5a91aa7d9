import { closeSync, fstatSync } from 'node:fs';
import { eraseEndLine } from 'ansi-escapes';
import type { Action } from '../cli/execute.js';
import { Stopped } from '../base/errors.js';
import { recordAnswer } from '../scripts/declined.js';
import { FATAL_SIGNALS, onSignals, statusForSignal } from '../system/exit.js';
import { standardInput } from '../system/input.js';
import { currentLaunch, type Environment } from '../system/launch.js';
import { lazily } from '../system/lazily.js';
import { printError, printResults, writeAll } from '../system/output.js';
import { isDumb } from '../terminal/abilities.js';
import { toFreshRow } from '../terminal/surface.js';
import { openTerminal } from '../terminal/tty.js';
import { Line } from '../ui/line.js';
import { type Answer, DECLINED, type Prompt } from '../ui/prompt.js';
import { type Theme, themeFor } from '../ui/theme.js';
import type { Caller, Helper } from './caller.js';
import { promptOnTerminal } from './on-terminal.js';

/** A helper that runs as a program has the standard streams, the terminal and signals. */
class OwnProcess implements Caller {
  readonly folder: string;
  readonly env: Environment;
  readonly printResults = printResults;
  readonly printError = printError;
  private knownTheme: Theme | undefined;
  private showsProgress = false;

  constructor() {
    ({ folder: this.folder, env: this.env } = currentLaunch());
  }

  get theme(): Theme {
    return (this.knownTheme ??= themeFor(this.env));
  }

  get inputIsTerminal(): boolean {
    return lazily.tty().isatty(0);
  }

  input(): AsyncIterable<Buffer> {
    return standardInput();
  }

  /** A preamble scrolls, so any length will do. */
  promptRows(): number {
    try {
      closeSync(openTerminal());
      return Infinity;
    } catch {
      return 0;
    }
  }

  async prompt<T>(prompt: Prompt<T>): Promise<Answer<T>> {
    const answer = await promptOnTerminal(prompt);
    recordAnswer(this.env, answer.status === DECLINED.status);
    return answer;
  }

  async stoppable<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const stopping = new AbortController();
    const stopListening = onSignals(FATAL_SIGNALS, (signal) =>
      stopping.abort(new Stopped(statusForSignal(signal))),
    );
    return work(stopping.signal).finally(stopListening);
  }

  /** One row on standard error, if that is a terminal. It changes no modes. */
  showProgress(line?: (columns: number) => string): void {
    if (!line && !this.showsProgress) return;
    if (!fstatSync(2).isCharacterDevice() || !process.stderr.isTTY || isDumb(this.env)) return;
    const columns = process.stderr.columns || 80;
    const start = this.showsProgress ? '\r' : toFreshRow({ columns, rows: 1 });
    this.showsProgress = line !== undefined;
    try {
      writeAll(
        2,
        Buffer.from(
          start + String(new Line(columns - 1).add(line?.(columns - 1) ?? '')) + eraseEndLine,
        ),
      );
    } catch {
      // The window has closed; the hang-up stops the work.
    }
  }
}

export function inOwnProcess(helper: Helper): Action {
  return (invocation) => helper(invocation, new OwnProcess());
}
