import { measuresFor } from '../engine/arrangement.js';
import type { Listing } from '../engine/listing.js';
import { refresh } from '../engine/navigation.js';
import { disk } from '../files/disk.js';
import { type Changes, FolderWatcher } from '../files/folder-watcher.js';
import type { Controller } from './controller.js';
import type { Screen } from './screen.js';

/** File times come from a clock that can lag by a few ticks. */
const CLOCK_SLACK_MS = 20;

/** Shows what other programs do to the folder on screen, without a key press. */
export class LiveListing {
  private readonly watcher = new FolderWatcher((changes) => this.react(changes));
  private followed: Listing | undefined;
  /** Changes that came while a script or a slow command had the browser. */
  private missed: Changes | undefined;

  constructor(
    private readonly controller: Controller,
    private readonly screen: Screen,
  ) {}

  /** Call after each frame. */
  follow(): void {
    const { listing, listed } = this.controller.browser.tab;
    if (this.missed && this.screen.activity === 'idle') {
      this.watcher.trigger(this.missed.renamed);
      this.missed = undefined;
    }
    if (listing === this.followed || !listed) return;
    this.followed = listing;
    this.watch(listing).catch(() => this.watcher.trigger());
  }

  private async watch(listing: Listing): Promise<void> {
    // Setting a watch blocks, so the mount must first show that it answers.
    await disk.stat(listing.folder);
    if (listing !== this.followed) return;
    // Afresh for every listing, because the folder may have been removed and made again.
    this.watcher.watch(listing.folder);
    const { ctimeMs } = await disk.stat(listing.folder);
    // A file server's clock may be ahead; only a time that has passed is evidence.
    if (ctimeMs > listing.readAt - CLOCK_SLACK_MS && ctimeMs <= Date.now() + 1)
      this.watcher.trigger();
  }

  private async react(changes: Changes): Promise<void> {
    const { controller, screen } = this;
    const { browser } = controller;
    if (screen.activity !== 'idle' || browser.tab.work) {
      this.missed = { renamed: changes.renamed || this.missed?.renamed === true };
      return;
    }
    if (changes.renamed || measuresFor(browser.tab.settings.sort).length > 0) {
      await controller.attempt(() => refresh(browser));
    }
    screen.expire();
    screen.update();
  }

  dispose(): void {
    this.followed = undefined;
    this.watcher.dispose();
  }
}
