import { readFileSync } from 'node:fs';
import type { Invocation } from '../cli/arguments.js';
import { UsageError } from '../engine/errors.js';
import { nameOf } from '../engine/paths.js';
import { decode } from '../files/bytes.js';
import { currentLaunch } from '../system/launch.js';
import { printResults } from '../system/output.js';
import { printable } from '../terminal/printable.js';
import { type Answer, answered, DECLINED } from './prompt.js';
import { askForKey } from './question.js';

const CHOICES: Record<string, string> = { c: 'cursor', s: 'selected' };

async function choose(cursor: string, selected: readonly string[]): Promise<Answer<string>> {
  if (selected.length === 0) return answered('cursor');
  if (cursor === '' || selected.includes(cursor)) return answered('selected');
  const question = `Use the (c)ursor's file or the ${selected.length} (s)elected? `;
  return askForKey(`${printable(nameOf(cursor))} is not selected.`, question, ({ key }) => {
    const choice = CHOICES[key.toLowerCase()];
    return choice ? answered(choice) : DECLINED;
  });
}

export async function targets({ operands, flags }: Invocation): Promise<number> {
  const [first, ...selected] = flags.null
    ? decode(readFileSync(0)).split('\0').slice(0, -1)
    : operands;
  if (first === undefined) throw new UsageError('missing argument: cursor');
  const { env } = currentLaunch();
  const { status, value } = await choose(first === env.BBCMD ? (env.BB ?? '') : first, selected);
  if (value) printResults([value]);
  return status;
}
