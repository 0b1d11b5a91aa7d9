import { loadBundle } from '../bytecode/bundles.js';
import { inLane } from '../files/lanes.js';
import { readFolder } from '../files/read-folder.js';
import type { PictureSource } from '../pictures/drawing.js';
import type { Environment } from '../system/launch.js';
import type * as Panes from './pane.js';

/** The pane is a bundle of its own, which loads when a preview first shows. */
let bundle: typeof Panes | undefined;

export function openPreviewPane(
  env: Environment,
  onChange: () => void,
  pictures?: PictureSource,
): Panes.PreviewPane {
  bundle ??= loadBundle<typeof Panes>('preview');
  return new bundle.PreviewPane({ env, inLane, readFolder, pictures }, onChange);
}
