import { Args, Command, Flags, type Interfaces } from '@oclif/core';
import { type Action, execute } from '../src/cli/execute.js';
import { type CommandSpec, type FlagSpec, synopsisOf } from '../src/cli/spec.js';

function oclifFlag({ short, value, options, summary }: FlagSpec): Interfaces.FlagInput[string] {
  const common = { summary, ...(short && { char: short as Interfaces.AlphabetLowercase }) };
  return value
    ? Flags.string({ ...common, options, helpValue: options?.join('|') ?? value })
    : Flags.boolean(common);
}

export abstract class SpecCommand extends Command {
  static spec: CommandSpec;

  /** Gives a class its oclif help, flags and aliases. */
  protected static describe(spec: CommandSpec): void {
    this.spec = spec;
    this.strict = !spec.operands.at(-1)?.repeats;
    this.description = [spec.summary, spec.description.join('\n\n')].join('\n');
    this.usage = [spec.id, ...synopsisOf(spec)].join(' ');
    this.hiddenAliases = spec.executable ? [spec.executable] : [];
    this.examples = spec.examples.map(({ summary, command }) => ({
      description: summary,
      command,
    }));
    this.flags = Object.fromEntries(
      Object.entries(spec.flags).map(([name, flag]) => [name, oclifFlag(flag)]),
    );
    this.args = Object.fromEntries(
      spec.operands.map(({ name, summary, required = false }) => [
        name,
        Args.string({ description: summary, required }),
      ]),
    );
  }

  protected perform(action: Action): Promise<void> {
    this.parsed = true;
    return execute((this.ctor as typeof SpecCommand).spec, action, this.argv);
  }
}
