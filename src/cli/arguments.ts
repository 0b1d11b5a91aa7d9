import { UsageError } from '../base/errors.js';
import { expandRepetition, takesTheRest } from '../engine/repetition.js';
import type { CommandSpec } from './spec.js';

export interface Invocation {
  /** The flags without a value that were given, by their long names. */
  flags: Partial<Record<string, true>>;
  values: Partial<Record<string, string>>;
  operands: string[];
  commands: string[];
}

/**
 * oclif's parser cannot serve: it is slow to load, and `+select: -a -b` must take file names.
 * `-h` and `--help` set the flag `help`.
 */
export function parseArguments(spec: CommandSpec, args: readonly string[]): Invocation {
  const invocation: Invocation = { flags: {}, values: {}, operands: [], commands: [] };
  const commandWords: string[][] = [];
  let at = 0;

  const setFlag = (
    written: string,
    name: string | undefined,
    attached: string | undefined,
  ): void => {
    if (written === '-h' || written === '--help') return void (invocation.flags.help = true);
    const flag =
      name !== undefined && Object.hasOwn(spec.flags, name) ? spec.flags[name] : undefined;
    if (!flag) throw new UsageError(`unknown flag ${written}`);
    if (!flag.value) {
      if (attached !== undefined) throw new UsageError(`${written} takes no value`);
      return void (invocation.flags[name!] = true);
    }
    const value = attached ?? args[at++];
    if (value === undefined) throw new UsageError(`${written} needs a value`);
    if (flag.options && !flag.options.includes(value)) {
      throw new UsageError(`${written} must be one of ${flag.options.join(', ')}, not '${value}'`);
    }
    invocation.values[name!] = value;
  };

  while (at < args.length) {
    const arg = args[at++]!;
    if (arg === '--') break;
    if (spec.takesCommands && arg.startsWith('+')) {
      commandWords.push(takesTheRest(arg) ? args.slice(at - 1) : [arg]);
      if (takesTheRest(arg)) at = args.length;
    } else if (!/^-./.test(arg) || (spec.flagsComeFirst && /\s/.test(arg))) {
      invocation.operands.push(arg);
      if (spec.flagsComeFirst) break;
    } else if (arg.startsWith('--')) {
      const [, name, attached] = /^--([^=]*)(?:=([^]*))?$/.exec(arg)!;
      setFlag(`--${name}`, name, attached);
    } else {
      for (const letter of arg.slice(1)) {
        const name = Object.keys(spec.flags).find((each) => spec.flags[each]!.short === letter);
        setFlag(`-${letter}`, name, undefined);
      }
    }
  }
  invocation.operands = invocation.operands.concat(args.slice(at));
  invocation.commands = expandRepetition(commandWords.flat());
  if (!invocation.flags.help) checkOperands(spec, invocation.operands);
  return invocation;
}

function checkOperands({ operands: expected }: CommandSpec, given: readonly string[]): void {
  const missing = expected[given.length];
  if (missing?.required) throw new UsageError(`missing argument: ${missing.name}`);
  if (given.length > expected.length && !expected.at(-1)?.repeats) {
    throw new UsageError(`unexpected argument '${given[expected.length]}'`);
  }
}
