import { loadModule } from '../bytecode/bundles.js';
import type { Environment } from '../system/launch.js';
import type { Tty } from '../terminal/tty.js';
import type { Drawing, PictureSource, Wanted } from './drawing.js';

interface PicturesModule {
  Gallery: new (tty: Tty, env: Environment) => PictureSource;
}

let loaded: PicturesModule | undefined;

/** Pictures leave megabytes of buffers that Node does not give back. */
export const hasShownPictures = (): boolean => loaded !== undefined;

/** Pictures for one terminal. Nothing is loaded, started or asked until the first is wanted. */
export class Pictures implements PictureSource {
  private gallery: PictureSource | undefined;

  constructor(
    private readonly tty: Tty,
    private readonly env: Environment,
  ) {}

  async draw(wanted: Wanted, signal: AbortSignal): Promise<Drawing> {
    signal.throwIfAborted();
    loaded ??= loadModule<PicturesModule>('pictures');
    this.gallery ??= new loaded.Gallery(this.tty, this.env);
    return this.gallery.draw(wanted, signal);
  }

  dispose(): void {
    this.gallery?.dispose();
    this.gallery = undefined;
  }
}
