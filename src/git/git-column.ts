import type { Listing } from '../engine/listing.js';
import type { Row } from '../engine/rows.js';
import { FolderWatcher } from '../files/folder-watcher.js';
import type { Environment } from '../system/launch.js';
import type { Extra, View } from '../ui/extra.js';
import type { GitMarks } from './marks.js';
import { gitStatus } from './status.js';

/** Keeps the git marks of the folder on screen current, in the background. */
export class GitColumn implements Extra {
  private marks: GitMarks | undefined;
  private listing: Listing | undefined;
  private shown: { folder: string; running: AbortController; watcher: FolderWatcher } | undefined;

  constructor(
    private readonly env: Environment,
    private readonly onChange: () => void,
  ) {}

  readonly of = (row: Row): string | undefined => this.marks?.of(row.label);

  follow({ browser: { tab } }: View): void {
    if (tab.settings.columns.includes('g')) this.show(tab.listing);
    else this.dispose();
  }

  private show(listing: Listing): void {
    const { folder } = listing;
    if (listing !== this.listing) this.expire();
    this.listing = listing;
    if (folder === this.shown?.folder) return;
    this.dispose();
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

  expire(): void {
    this.shown?.watcher.trigger();
  }

  dispose(): void {
    this.shown?.running.abort();
    this.shown?.watcher.dispose();
    this.shown = this.marks = undefined;
  }
}
