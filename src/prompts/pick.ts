import type { Invocation } from '../cli/arguments.js';
import { UsageError } from '../engine/errors.js';
import { lazily } from '../system/lazily.js';
import { printResults } from '../system/output.js';
import { themeFor } from '../ui/theme.js';
import { pickExternally } from './external-picker.js';
import { readItems } from './item-reader.js';
import { Picker } from './picker.js';
import { runPrompt } from './prompt.js';

export async function pick({ operands: [label = '> '], flags }: Invocation): Promise<number> {
  if (lazily.tty().isatty(0)) throw new UsageError('expected items on standard input');
  const { PICKER } = process.env;
  const batches = readItems(process.stdin, flags.read0 === true);
  const isExternal = PICKER && PICKER !== 'bbpick';
  // With no items, another picker might close at once and let what is typed run as keys.
  const { status, value } =
    (isExternal ? await pickExternally(PICKER, label, batches) : undefined) ??
    (await runPrompt(new Picker(label, batches, themeFor(process.env))));
  if (value !== undefined) printResults([value], flags.null ? '\0' : '\n');
  return status;
}
