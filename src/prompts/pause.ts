import { answered } from './prompt.js';
import { askForKey } from './question.js';

export async function pause(): Promise<number> {
  return (await askForKey('', 'Press any key to continue...', () => answered(true))).status;
}
