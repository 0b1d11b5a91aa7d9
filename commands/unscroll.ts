import { unscroll } from '../src/prompts/unscroll.js';
import { SpecCommand } from './spec-command.js';
import { UNSCROLL } from '../src/cli/specs/helpers.js';

export default class Unscroll extends SpecCommand {
  static {
    this.describe(UNSCROLL);
  }

  run(): Promise<void> {
    return this.perform(unscroll);
  }
}
