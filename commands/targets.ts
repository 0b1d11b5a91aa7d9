import { targets } from '../src/prompts/targets.js';
import { inOwnProcess } from '../src/prompts/own-process.js';
import { SpecCommand } from './spec-command.js';
import { TARGETS } from '../src/cli/specs/helpers.js';

export default class Targets extends SpecCommand {
  static {
    this.describe(TARGETS);
  }

  run(): Promise<void> {
    return this.perform(inOwnProcess(targets));
  }
}
