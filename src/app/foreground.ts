import type { Scope } from '../base/scope.js';
import { passedKeysFile, takePassedKey } from '../prompts/passed-keys.js';
import type { Click } from '../scripts/environment.js';
import { hasJobControl, type Job, Jobs } from '../scripts/jobs.js';
import type { Outcome } from '../system/child.js';
import type { ScriptRunner } from '../scripts/runner.js';
import { CANCELLED } from '../system/exit.js';
import { giveTerminal } from '../system/process-groups.js';
import type { Terminal } from '../terminal/terminal.js';
import { Line } from '../ui/line.js';
import type { Screen } from './screen.js';

/** A line editor leaves these off, and scripts expect them on. */
const COOKED_MODE = "stty icanon echo isig iexten icrnl -inlcr susp '^Z' quit '^\\' lnext '^V'";

/** Lends the terminal to scripts, and takes it back. */
export class Foreground {
  private readonly jobs: Jobs;

  constructor(
    private readonly terminal: Terminal,
    private readonly screen: Screen,
    private readonly scripts: ScriptRunner,
    private readonly running: Scope,
  ) {
    this.jobs = new Jobs(terminal.tty.fd);
  }

  get isLent(): boolean {
    return this.jobs.foreground !== undefined;
  }

  run(body: string, click?: Click): Promise<Outcome> {
    const { scriptFd: fd, foundInLineEditor } = this.terminal.tty;
    const ownGroup = hasJobControl();
    const setup = [
      ...(foundInLineEditor ? [COOKED_MODE] : []),
      ...(ownGroup ? [] : ["trap '' TSTP"]),
    ];
    return this.attend(() => {
      this.terminal.surface.parkCursor();
      return {
        script: this.scripts.start(body, {
          stdio: [fd, fd, fd],
          terminal: ownGroup ? fd : undefined,
          click,
          setup,
        }),
      };
    });
  }

  async resume(number: number | undefined): Promise<Outcome> {
    const job = this.jobs.take(number);
    return this.attend(() => job);
  }

  private async attend(start: () => Job): Promise<Outcome> {
    const { terminal, screen, jobs } = this;
    screen.activity = 'busy';
    terminal.lend(screen.browserFrame());
    let outcome;
    try {
      const job = start();
      outcome = await jobs.attend(job);
      const commandFile = this.scripts.workspace.commands.path;
      const passed = takePassedKey(passedKeysFile(commandFile, job.script.group));
      if (passed) terminal.tty.unread(passed);
    } catch (error) {
      giveTerminal(terminal.tty.fd);
      screen.take();
      throw error;
    }
    if (this.running.isDisposed) return outcome;
    screen.suspendedScripts = jobs.suspended;
    screen.expire();
    const declined = this.scripts.takeDeclined() && outcome === 1;
    if (outcome === 0 || outcome === 'stopped' || outcome === CANCELLED || declined) screen.take();
    else this.showFailure(`script failed with status ${outcome}`);
    return outcome;
  }

  /** A terminal that cannot be asked counts as a yes. */
  private mayHavePrinted(): boolean {
    const { tty } = this.terminal;
    tty.enterRawMode();
    const column = tty.positionIfQuiet()?.column;
    return column === undefined || column < tty.size.columns - 1;
  }

  /** The script's output, if there is any, stays up until the next key. */
  private showFailure(text: string): void {
    const { terminal, screen } = this;
    screen.message = { text, isError: true };
    if (!this.mayHavePrinted()) return screen.take();
    const notice = new Line(terminal.tty.size.columns - 1).add(text, screen.theme.error);
    terminal.annotate(String(notice.add('  Press Enter to continue', screen.theme.faint)));
  }

  /** Ends every script, and takes the terminal back for good. */
  async close(): Promise<void> {
    await this.scripts.hangUp();
    this.jobs.takeTerminalBack();
  }
}
