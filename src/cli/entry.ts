import { browse } from '../app/browse.js';
import { runHeadless } from '../app/headless.js';
import type * as Operations from '../operations/entry.js';
import { exactArguments } from '../system/launch.js';
import { init } from '../widget/init.js';
import { loadBundle } from './bundles.js';
import { execute, runThroughOclif } from './execute.js';
import { BROWSE } from './specs/browse.js';
import { INIT } from './specs/init.js';
import { RUN } from './specs/run.js';
import { isSubcommand } from './subcommands.js';

export { widgetMain } from '../widget/entry.js';

/** `bb`. Loading oclif would triple the time to start, so what must be quick goes round it. */
export function bbMain(): Promise<void> {
  const args = exactArguments();
  const [first = '', ...rest] = args;
  if (first === 'browse') return execute(BROWSE, browse, rest);
  if (first === 'run') return execute(RUN, runHeadless, rest);
  if (first === 'init') return execute(INIT, init, rest);
  if (first === 'fs') return loadBundle<typeof Operations>('operations').fsMain(rest);
  if (isSubcommand(first) || first === '-v' || first === '--version') return runThroughOclif(args);
  return execute(BROWSE, browse, args, 'bb');
}
