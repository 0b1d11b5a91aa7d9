import { pause } from '../src/prompts/pause.js';
import { inOwnProcess } from '../src/prompts/own-process.js';
import { SpecCommand } from './spec-command.js';
import { PAUSE } from '../src/cli/specs/helpers.js';

export default class Pause extends SpecCommand {
  static {
    this.describe(PAUSE);
  }

  run(): Promise<void> {
    return this.perform(inOwnProcess(pause));
  }
}
