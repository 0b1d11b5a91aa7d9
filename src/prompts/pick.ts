import type { Invocation } from '../cli/arguments.js';
import { UsageError } from '../base/errors.js';
import type { Caller } from './caller.js';
import { pickExternally } from './external-picker.js';
import { readItems } from './item-reader.js';
import { Picker } from './picker.js';

export async function pick(
  { operands: [label = '> '], flags }: Invocation,
  caller: Caller,
): Promise<number> {
  if (caller.inputIsTerminal) throw new UsageError('expected items on standard input');
  const { PICKER } = caller.env;
  const batches = readItems(caller.input(), flags.read0 === true);
  const isExternal = PICKER && PICKER !== 'bbpick';
  // With no items, another picker might close at once and let what is typed run as keys.
  const { status, value } =
    (isExternal ? await pickExternally(PICKER, label, batches) : undefined) ??
    (await caller.prompt(new Picker(label, batches, caller.theme)));
  if (value !== undefined) caller.printResults([value], flags.null ? '\0' : '\n');
  return status;
}
