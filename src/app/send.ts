import type { Invocation } from '../cli/arguments.js';
import { UsageError, UserError } from '../base/errors.js';
import { lazily } from '../system/lazily.js';
import { spawnAndWait } from '../system/spawn.js';
import { packagePath } from '../system/package-paths.js';

/** `bb cmd`. The work is done by `helpers/bbcmd`, which is sh so that scripts start no Node. */
export function send({ operands }: Invocation): number {
  if (!process.env.BBCMD) throw new UserError('not inside bb (BBCMD is not set)');
  if (operands.length === 0 && lazily.tty().isatty(0))
    throw new UsageError('missing argument: command');
  const { status, error } = spawnAndWait([packagePath('helpers', 'bbcmd'), ...operands], {
    stdio: 'inherit',
  });
  if (error) throw error;
  return status ?? 1;
}
