import type { Listing } from '../engine/listing.js';
import { FolderWatcher } from '../files/folder-watcher.js';
import type { Environment } from '../system/launch.js';
import type { GitMarks } from './marks.js';
import { gitStatus } from './status.js';

/** Keeps the git marks of the folder on screen current, in the background. */
export class GitColumn {
  marks: GitMarks | undefined;
  private listing: Listing | undefined;
  private shown: { folder: string; running: AbortController; watcher: FolderWatcher } | undefined;

  constructor(
    private readonly env: Environment,
    private readonly onChange: () => void,
  ) {}

  show(listing: Listing): void {
    const { folder } = listing;
    if (listing !== this.listing) this.expire();
    this.listing = listing;
    if (folder === this.shown?.folder) return;
    this.stop();
    const running = new AbortController();
    const watcher = new FolderWatcher(async () => {
      const status = await gitStatus(
        folder,
        this.env,
        running.signal,
        (name) => this.listing?.idOfName(name) !== undefined,
      );
      running.signal.throwIfAborted();
      // Staging and committing change only what is in there.
      if (status) watcher.watch(status.gitFolder);
      this.marks = status?.marks;
      this.onChange();
    });
    this.shown = { folder, running, watcher };
    watcher.trigger();
  }

  /** Something may have changed. */
  expire(): void {
    this.shown?.watcher.trigger();
  }

  stop(): void {
    this.shown?.running.abort();
    this.shown?.watcher.close();
    this.shown = this.marks = undefined;
  }
}
