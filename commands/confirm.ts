import { confirm } from '../src/prompts/confirm.js';
import { inOwnProcess } from '../src/prompts/own-process.js';
import { SpecCommand } from './spec-command.js';
import { CONFIRM } from '../src/cli/specs/helpers.js';

export default class Confirm extends SpecCommand {
  static {
    this.describe(CONFIRM);
  }

  run(): Promise<void> {
    return this.perform(inOwnProcess(confirm));
  }
}
