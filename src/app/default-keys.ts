import { statSync } from 'node:fs';
import { packagePath } from '../system/package-paths.js';

const SOURCES = ['helpers/bbstartup', 'helpers/bbkeys'].map((name) => packagePath(name));

let remembered: { version: string; binds: readonly string[] } | undefined;

/**
 * What the package's own `bbstartup` sends. Its `bbkeys` reads nothing, so a standby runs it once,
 * and again only if someone edits the package.
 */
export class DefaultKeys {
  private version: string | undefined;

  /** `settings` are the commands of `settings.sh`, which come last. */
  constructor(private readonly settings: readonly string[]) {}

  recall(): string[] | undefined {
    this.version ??= SOURCES.map((path) => {
      const status = statSync(path, { throwIfNoEntry: false });
      return `${status?.ino} ${status?.size} ${status?.ctimeMs}`;
    }).join();
    return remembered?.version === this.version
      ? [...remembered.binds, ...this.settings]
      : undefined;
  }

  /** Takes the output of a run that began after `recall` had failed. */
  remember(sent: readonly string[]): void {
    const { version, settings } = this;
    const binds = sent.slice(0, Math.max(0, sent.length - settings.length));
    const isAsForeseen =
      binds.length > 0 &&
      binds.every((command) => command.startsWith('bind:')) &&
      settings.every((command, at) => sent[binds.length + at] === command);
    if (version !== undefined && isAsForeseen) remembered = { version, binds };
  }
}
