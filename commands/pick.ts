import { pick } from '../src/prompts/pick.js';
import { inOwnProcess } from '../src/prompts/own-process.js';
import { SpecCommand } from './spec-command.js';
import { PICK } from '../src/cli/specs/pick.js';

export default class Pick extends SpecCommand {
  static {
    this.describe(PICK);
  }

  run(): Promise<void> {
    return this.perform(inOwnProcess(pick));
  }
}
