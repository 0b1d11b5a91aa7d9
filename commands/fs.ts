import { SpecCommand } from './spec-command.js';
import { FINDING_ACTIONS } from '../src/finding/actions.js';
import { FS_ACTIONS } from '../src/operations/actions.js';
import { inOwnProcess } from '../src/prompts/own-process.js';

/** `bb fs` and each of its subcommands. */
export const FS_CLASSES = Array.from(
  [
    ...Array.from(FS_ACTIONS, ([spec, helper]) => [spec, inOwnProcess(helper)] as const),
    ...FINDING_ACTIONS,
  ],
  ([spec, action]) =>
    class extends SpecCommand {
      static {
        this.describe(spec);
      }

      run(): Promise<void> {
        return this.perform(action);
      }
    },
);
