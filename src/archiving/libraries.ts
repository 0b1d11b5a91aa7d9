import type * as Libraries from '../archives/libraries.js';
import { loadBundle } from '../bytecode/bundles.js';

let loaded: typeof Libraries | undefined;

/** A tar seldom needs them. */
export function libraries(): typeof Libraries {
  return (loaded ??= loadBundle<typeof Libraries>('archives'));
}
