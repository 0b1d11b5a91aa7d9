import { ask } from '../src/prompts/ask.js';
import { inOwnProcess } from '../src/prompts/own-process.js';
import { SpecCommand } from './spec-command.js';
import { ASK } from '../src/cli/specs/helpers.js';

export default class Ask extends SpecCommand {
  static {
    this.describe(ASK);
  }

  run(): Promise<void> {
    return this.perform(inOwnProcess(ask));
  }
}
