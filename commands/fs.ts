import { SpecCommand } from './spec-command.js';
import { FS_ACTIONS } from '../src/operations/actions.js';
import { inOwnProcess } from '../src/prompts/own-process.js';

/** `bb fs` and each of its subcommands. */
export const FS_CLASSES = Array.from(
  FS_ACTIONS,
  ([spec, action]) =>
    class extends SpecCommand {
      static {
        this.describe(spec);
      }

      run(): Promise<void> {
        return this.perform(inOwnProcess(action));
      }
    },
);
