import { type FSWatcher, watch } from 'node:fs';
import { Scope } from '../base/scope.js';
import { nativePath } from '../base/bytes.js';

const QUIET_MS = 30;
/** In a storm, bb rests this many times as long as it works. */
const REST_FACTOR = 4;
const LEAST_REST_MS = 150;

export interface Changes {
  /** Whether entries came or went, and did not merely change. */
  renamed: boolean;
}

/** Calls `react` when a folder changes: once for a burst, and never while it is still at work. */
export class FolderWatcher {
  private readonly scope = new Scope();
  private watcher: FSWatcher | undefined;
  private pending: Changes | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isReacting = false;
  private restUntil = 0;

  constructor(private readonly react: (changes: Changes) => Promise<void>) {
    this.scope.defer(() => {
      clearTimeout(this.timer);
      this.watcher?.close();
    });
  }

  /** Watches `folder` in place of the last. Where the system cannot, there are just no events. */
  watch(folder: string): void {
    const last = this.watcher;
    try {
      this.watcher = watch(nativePath(folder), (event) => this.trigger(event === 'rename'));
      this.watcher.on('error', () => undefined);
    } catch {
      // Unreadable, gone, or the system has run out of watches.
    }
    // Only now, so that no event falls between the two.
    last?.close();
  }

  trigger(renamed = true): void {
    this.pending = { renamed: renamed || this.pending?.renamed === true };
    if (this.isReacting || this.scope.isDisposed) return;
    this.timer ??= setTimeout(
      () => void this.fire(),
      Math.max(QUIET_MS, this.restUntil - Date.now()),
    );
  }

  private async fire(): Promise<void> {
    const changes = this.pending!;
    this.timer = this.pending = undefined;
    this.isReacting = true;
    const start = Date.now();
    await this.react(changes).catch(() => undefined);
    this.restUntil = Date.now() + Math.max(LEAST_REST_MS, (Date.now() - start) * REST_FACTOR);
    this.isReacting = false;
    if (this.pending) this.trigger(false);
  }

  dispose(): void {
    this.scope.dispose();
  }
}
