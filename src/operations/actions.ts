import type { Invocation } from '../cli/arguments.js';
import type { Action } from '../cli/execute.js';
import type { CommandSpec } from '../cli/spec.js';
import * as specs from '../cli/specs/fs.js';
import { UsageError } from '../engine/errors.js';
import { deleteForGood, trash } from './discard.js';
import { rename } from './rename.js';
import { Request } from './request.js';
import { Stopped } from './stopped.js';
import { transfer } from './transfer.js';
import { undo } from './undo.js';

function nameTheSubcommands({ operands: [given] }: Invocation): never {
  const names = specs.FS_SUBCOMMANDS.map(({ id }) => id.split(' ')[1]).join(', ');
  const problem = given === undefined ? 'missing subcommand' : `no subcommand '${given}'`;
  throw new UsageError(`${problem}: use one of ${names}`);
}

/** What was done is printed even if the rest fails. */
function actionOf(perform: (request: Request) => Promise<void>): Action {
  return async (invocation) => {
    const request = new Request(invocation);
    try {
      await perform(request);
      return 0;
    } catch (error) {
      if (error instanceof Stopped) return error.status;
      throw error;
    } finally {
      request.printResults();
    }
  };
}

export const FS_ACTIONS = new Map<CommandSpec, Action>([
  [specs.FS, nameTheSubcommands],
  [specs.FS_COPY, actionOf((request) => transfer('copy', request))],
  [specs.FS_MOVE, actionOf((request) => transfer('move', request))],
  [specs.FS_RENAME, actionOf(rename)],
  [specs.FS_TRASH, actionOf(trash)],
  [specs.FS_DELETE, actionOf(deleteForGood)],
  [specs.FS_UNDO, actionOf(undo)],
]);
