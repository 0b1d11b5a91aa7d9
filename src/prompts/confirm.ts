import type { Invocation } from '../cli/arguments.js';
import { answered, DECLINED } from './prompt.js';
import { askForKey } from './question.js';

/** The exit status: 0 only for a `y`. */
export async function askToConfirm(message: string): Promise<number> {
  const answer = await askForKey(message, 'Is this okay? [y/N] ', ({ key }) =>
    key === 'y' || key === 'Y' ? answered(true) : DECLINED,
  );
  return answer.status;
}

export function confirm({ operands }: Invocation): Promise<number> {
  return askToConfirm(operands.join(' '));
}
