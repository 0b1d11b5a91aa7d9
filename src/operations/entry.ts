import { execute } from '../cli/execute.js';
import { FS, FS_SUBCOMMANDS } from '../cli/specs/fs.js';
import { FS_ACTIONS } from './actions.js';

/** `bb fs`: the same functions as the oclif classes call, without oclif. */
export function fsMain(args: string[]): Promise<void> {
  const spec = FS_SUBCOMMANDS.find(({ id }) => id === `fs ${args[0]}`) ?? FS;
  return execute(spec, FS_ACTIONS.get(spec)!, spec === FS ? args : args.slice(1));
}
