import type { Browser } from '../engine/browser.js';
import { showsDotfiles } from '../engine/settings.js';
import { GitColumn } from '../git/git-column.js';
import { Previewer } from '../preview/previewer.js';
import type { Environment } from '../system/launch.js';
import type { Frame } from '../terminal/surface.js';
import type { Terminal } from '../terminal/terminal.js';
import { type Message, renderBrowser } from '../ui/browser-view.js';
import { type Layout, layOut } from '../ui/layout.js';
import type { Overlay } from '../ui/overlay.js';
import { type Theme, themeFor } from '../ui/theme.js';
import { RowDetails } from './row-details.js';

/** Keys that come faster than this share a frame. */
const MIN_FRAME_GAP_MS = 4;
/** How long a frame waits for sizes and times before it goes out with names alone. */
const DETAILS_WAIT_MS = 60;

/** Decides what is on the screen and when it is drawn. */
export class Screen {
  readonly theme: Theme;
  private readonly details: RowDetails;
  private readonly previewer: Previewer;
  private readonly git: GitColumn;
  message: Message | undefined;
  overlay: Overlay | undefined;
  suspendedScripts = 0;
  /** While a key's commands run, nothing is drawn unless they turn out to be slow. */
  activity: 'idle' | 'busy' | 'slow' = 'idle';
  private timer: NodeJS.Timeout | undefined;
  private awaitingDetails = false;
  private lastDrawn = 0;
  private onForcedFrame: (() => void) | undefined;

  constructor(
    private readonly browser: Browser,
    private readonly terminal: Terminal,
    env: Environment,
    private readonly afterFrame: () => void,
  ) {
    this.theme = themeFor(env);
    this.previewer = new Previewer(env, this.update);
    this.git = new GitColumn(env, this.update);
    this.details = new RowDetails(browser, (complete) =>
      complete ? this.draw() : this.drawIn(DETAILS_WAIT_MS),
    );
  }

  get layout(): Layout {
    return layOut(this.terminal.surface.size, this.browser.settings);
  }

  /** Takes the terminal, or takes it again after a script, a stop or a resize. */
  take(): void {
    this.terminal.hold();
    this.fit();
  }

  resize(): void {
    if (!this.terminal.isHeld) return;
    this.terminal.surface.reset();
    this.fit();
    this.update();
  }

  private fit(): void {
    this.browser.viewport.resize(this.layout.listRows);
  }

  /** Files may have changed on disk. */
  expire(): void {
    this.details.expire();
    this.git.expire();
  }

  /** Something has changed: draws it as soon as is useful. */
  readonly update = (): void => {
    if (!this.canDraw || this.awaitingDetails) return;
    if (this.details.request()) {
      this.awaitingDetails = true;
      this.cancelTimer();
      this.drawIn(DETAILS_WAIT_MS);
    } else if (Date.now() - this.lastDrawn < MIN_FRAME_GAP_MS) {
      this.drawIn(MIN_FRAME_GAP_MS);
    } else {
      this.draw();
    }
  };

  /** Draws one frame in the middle of a task. */
  drawWhileBusy(): Promise<void> {
    return new Promise((resolve) => {
      this.onForcedFrame = resolve;
      this.update();
    });
  }

  private get canDraw(): boolean {
    return this.terminal.isHeld && (this.activity !== 'busy' || this.onForcedFrame !== undefined);
  }

  private drawIn(delayMs: number): void {
    if (this.terminal.isHeld) this.timer ??= setTimeout(() => this.draw(), delayMs);
  }

  private cancelTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private draw(): void {
    this.cancelTimer();
    this.awaitingDetails = false;
    if (!this.canDraw) return;
    this.requestExtras();
    const { surface } = this.terminal;
    surface.draw(this.overlay?.render(surface.size, this.browserFrame) ?? this.browserFrame());
    this.lastDrawn = Date.now();
    // This also covers any rows that keys brought into view while the frame waited.
    this.details.requestAhead();
    this.onForcedFrame?.();
    this.onForcedFrame = undefined;
    this.afterFrame();
  }

  /** The preview and the git marks come in later frames. */
  private requestExtras(): void {
    const { browser, layout, theme } = this;
    const { cursorId, cursorPath, listing, settings } = browser;
    if (layout.pane && cursorPath !== undefined) {
      const version = String(this.details.of(cursorId!)?.status?.ctimeMs);
      this.previewer.show(cursorPath, version, {
        ...layout.pane,
        theme,
        showsDotfiles: showsDotfiles(settings.glob),
      });
    } else {
      this.previewer.stop();
    }
    if (settings.columns.includes('g')) this.git.show(listing);
    else this.git.stop();
  }

  readonly browserFrame = (): Frame =>
    renderBrowser({
      browser: this.browser,
      theme: this.theme,
      layout: this.layout,
      now: Date.now(),
      detailsOf: this.details.of,
      gitMarks: this.git.marks,
      preview: this.previewer.lines,
      message: this.message,
      suspended: this.suspendedScripts,
      slowWork: this.activity === 'slow' ? this.browser.work : undefined,
    });

  dispose(): void {
    this.cancelTimer();
    this.details.stop();
    this.previewer.stop();
    this.git.stop();
    this.activity = 'busy';
    this.onForcedFrame = undefined;
  }
}
