import type { Invocation } from '../cli/arguments.js';
import { UsageError, UserError } from '../engine/errors.js';
import { lazily } from '../system/lazily.js';
import { printResults } from '../system/output.js';
import { readRecords } from '../system/records.js';
import { themeFor } from '../ui/theme.js';
import { pickExternally } from './external-picker.js';
import { Picker } from './picker.js';
import { runPrompt } from './prompt.js';

const MAX_ITEMS = 5_000_000;
const MAX_TOTAL_LENGTH = 512 << 20;

async function* itemsOnInput(): AsyncGenerator<string[]> {
  let [count, length] = [0, 0];
  for await (const records of readRecords(process.stdin, '\0')) {
    const items = records.filter((item) => item !== '');
    count += items.length;
    length = items.reduce((sum, item) => sum + item.length, length);
    if (count > MAX_ITEMS || length > MAX_TOTAL_LENGTH) {
      throw new UserError('too much to pick from: the limit is 5,000,000 items or 512 MiB');
    }
    yield items;
  }
}

export async function pick({ operands: [label = '> '], flags }: Invocation): Promise<number> {
  if (lazily.tty().isatty(0))
    throw new UsageError('expected NUL-separated items on standard input');
  const { PICKER } = process.env;
  const { status, value } = await (PICKER && PICKER !== 'bbpick'
    ? pickExternally(PICKER, label, itemsOnInput())
    : runPrompt(new Picker(label, itemsOnInput(), themeFor(process.env))));
  if (value !== undefined) printResults([value], flags.null ? '\0' : '\n');
  return status;
}
