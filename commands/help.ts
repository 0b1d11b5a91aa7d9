import { loadHelpClass } from '@oclif/core';
import { SpecCommand } from '../src/cli/spec-command.js';
import { HELP } from '../src/cli/specs/help.js';
import { UsageError } from '../src/engine/errors.js';

export default class Help extends SpecCommand {
  static {
    this.describe(HELP);
  }

  run(): Promise<void> {
    return this.perform(async ({ operands }) => {
      const command = this.config.findCommand(operands.join(':'));
      if (operands.length > 0 && !command)
        throw new UsageError(`no subcommand '${operands.join(' ')}'`);
      const HelpClass = await loadHelpClass(this.config);
      await new HelpClass(this.config).showHelp(operands.map((word) => word.replace(/^bb/, '')));
      // Exiting at once could cut off output to a pipe.
      await new Promise((resolve) => process.stdout.on('error', resolve).write('', resolve));
      return 0;
    });
  }
}
