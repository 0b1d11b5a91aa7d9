import type { Invocation } from '../cli/arguments.js';
import { answered, DECLINED } from '../ui/prompt.js';
import type { Caller } from './caller.js';
import { askForKey } from './question.js';

/** The exit status: 0 only for a `y`. */
export async function askToConfirm(caller: Caller, message: string): Promise<number> {
  const answer = await askForKey(caller, message, 'Is this okay? [y/N] ', ({ key }) =>
    key === 'y' || key === 'Y' ? answered(true) : DECLINED,
  );
  return answer.status;
}

export function confirm({ operands }: Invocation, caller: Caller): Promise<number> {
  return askToConfirm(caller, operands.join(' '));
}
