import { setTimeout as pause } from 'node:timers/promises';
import { Scope } from '../base/scope.js';
import type { Environment } from '../system/launch.js';
import type { Tty } from '../terminal/tty.js';
import { DrawingCache } from './cache.js';
import { Decoder } from './decoder.js';
import { chosenMethod, METHODS } from './display.js';
import type { Drawing, PictureSource, Wanted } from './drawing.js';
import { roomIn } from './fit.js';
import { Survey } from './survey.js';

/** Longer than a held key's repeat: while pictures are being passed over, none is decoded. */
const SETTLE_MS = 100;
/** Sending one from the cache is quick, but not as quick as the fastest repeat. */
const LEAST_GAP_MS = 45;

/** Turns pictures into what one terminal can show, and remembers the last of them. */
export class Gallery implements PictureSource {
  private readonly scope = new Scope();
  private readonly cache = new DrawingCache();
  private readonly decoder: Decoder;
  private survey: Survey | undefined;
  private lastWanted = -Infinity;
  private lastPassedOver = -Infinity;

  constructor(
    private readonly tty: Tty,
    private readonly env: Environment,
  ) {
    this.decoder = this.scope.use(new Decoder(env));
  }

  async draw(wanted: Wanted, signal: AbortSignal): Promise<Drawing> {
    const chosen = chosenMethod(this.env);
    if (!chosen && this.env.BB_PICTURES)
      return { problem: `BB_PICTURES must be one of ${METHODS.join(', ')}` };
    if (chosen === 'none' || wanted.rows < 1 || wanted.columns < 1) return { problem: '' };
    const notePassing = (): void => void (this.lastPassedOver = performance.now());
    signal.addEventListener('abort', notePassing);
    try {
      const drawing = await this.find(wanted, signal);
      signal.throwIfAborted();
      return drawing;
    } finally {
      signal.removeEventListener('abort', notePassing);
    }
  }

  private async find(
    { key, source, columns, rows }: Wanted,
    signal: AbortSignal,
  ): Promise<Drawing> {
    const now = performance.now();
    const isPassingOver = now - this.lastPassedOver < SETTLE_MS;
    const isRepeating = now - this.lastWanted < LEAST_GAP_MS;
    this.lastWanted = now;
    // Node and sharp take longer to load than the terminal takes to answer.
    if (!this.survey) this.decoder.start();
    if (!this.survey || this.survey.isStale)
      this.survey = new Survey(this.tty, this.env, this.scope);
    const display = await this.survey.display();
    signal.throwIfAborted();
    if (display.method === 'none') return { problem: '' };

    const cacheKey = JSON.stringify([key, columns, rows, display]);
    const cached = this.cache.get(cacheKey);
    const delayMs = cached ? isRepeating && LEAST_GAP_MS : isPassingOver && SETTLE_MS;
    if (delayMs) await pause(delayMs);
    signal.throwIfAborted();
    if (cached) return cached;

    const box = { columns, rows };
    const input = typeof source === 'string' ? source : await source(roomIn(box, display));
    const drawing = await this.decoder.decode({ input, box, display }, signal);
    if (drawing.problem === undefined) this.cache.set(cacheKey, drawing);
    return drawing;
  }

  dispose(): void {
    this.scope.dispose();
  }
}
