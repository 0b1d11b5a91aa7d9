import { messageOf, UserError } from '../engine/errors.js';
import { readWholeFile } from '../files/disk.js';
import { parseBindingsFile } from '../scripts/bindings-file.js';
import { configFolderOf } from '../scripts/environment.js';
import { describeFlaw, flawOfOverride, overridesIn } from '../scripts/overrides.js';
import { shQuote } from '../scripts/quoting.js';
import { savedSettings } from '../scripts/saved-settings.js';
import type { Controller } from './controller.js';

/** The user's files that could set up the browser in any way at all. */
const CUSTOM_START_UP = ['bbstartup', 'bbkeys', 'bbcmd', 'bbstartup.sh'];
const FALLBACK_QUIT = 'bind:q:# Quit\nbbcmd quit';

/** Loads a browser's bindings and settings. Nothing that goes wrong here stops bb. */
export class StartUp {
  private helper: Promise<void> | undefined;

  constructor(private readonly controller: Controller) {}

  /** The settings that `bbstartup` is going to send, if that can be known without running it. */
  foreseenSettings(): string[] | undefined {
    const { scripts } = this.controller;
    return CUSTOM_START_UP.some((name) => scripts.userFile(name))
      ? undefined
      : savedSettings(scripts.env);
  }

  /** Starts `bbstartup`, if it has not started, so that the caller can work meanwhile. */
  begin(): Promise<void> {
    return (this.helper ??= this.controller.attempt(() => this.runOffScreen('bbstartup')));
  }

  /** Runs what `bbstartup` sends, but for the commands in `done`, and then the files of older versions. */
  async finish(done: readonly string[] = []): Promise<void> {
    const { controller } = this;
    const { scripts } = controller;
    await this.begin();
    if (controller.browser.quitting) return;
    await controller.run(
      scripts.workspace.commands.take().filter((command) => !done.includes(command)),
    );
    await controller.attempt(() => this.loadBindingsFile());
    const oldStartup = scripts.userFile('bbstartup.sh');
    if (oldStartup) {
      await controller.attempt(() =>
        this.runOffScreen('bbstartup.sh', `set +e; . ${shQuote(oldStartup)}`),
      );
      await controller.drain();
    }
    await controller.attempt(() => this.checkOverrides());
  }

  /** However broken the bindings are, there must be a way out. */
  async ensureQuitKey(): Promise<void> {
    const { bindings } = this.controller.browser;
    const canQuit = bindings.sections.some((section) =>
      section.bindings.some(({ script }) => /quit/.test(script)),
    );
    if (!canQuit && !bindings.get('q')) await this.controller.run([FALLBACK_QUIT]);
  }

  private async loadBindingsFile(): Promise<void> {
    const { browser, scripts } = this.controller;
    const path = scripts.userFile('bindings.bb');
    if (!path) return;
    for (const { line, binding } of parseBindingsFile(await readWholeFile(path))) {
      await this.controller.attempt(() => {
        try {
          if (binding === undefined) throw new UserError('this script follows no key');
          browser.bindings.bind(binding);
        } catch (error) {
          throw new UserError(`bindings.bb, line ${line}: ${messageOf(error)}`);
        }
      });
    }
  }

  private checkOverrides(): void {
    const { env } = this.controller.scripts;
    const folder = configFolderOf(env);
    const complaints = overridesIn(folder).flatMap((name) => {
      const flaw = flawOfOverride(`${folder}/${name}`, env);
      return flaw ? [describeFlaw(name, flaw)] : [];
    });
    if (complaints.length > 0) throw new UserError(complaints.join('. '));
  }

  private async runOffScreen(name: string, body?: string): Promise<void> {
    const { scripts, browser } = this.controller;
    const complaint = await scripts.runOffScreen(name, browser.folder, body);
    if (complaint) throw new UserError(complaint);
  }
}
