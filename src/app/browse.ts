import type { Invocation } from '../cli/arguments.js';
import { currentLaunch } from '../system/launch.js';
import { printError } from '../system/output.js';
import { parseHeight } from '../ui/height.js';
import { printOutcome } from './results.js';
import { Session } from './session.js';
import { startPointFor } from './start-point.js';

export async function browse(invocation: Invocation): Promise<number> {
  const { values, operands, commands } = invocation;
  const rowsFor = values.height === undefined ? undefined : parseHeight(values.height);
  const { folder, env } = currentLaunch();
  const { status, browser, problem } = await new Session({
    start: startPointFor(operands[0], folder),
    inline: rowsFor && { rowsFor, belowPrompt: false },
    commands,
    env,
  }).ended;
  if (problem) printError('bb', problem);
  if (status === 0) printOutcome(browser, invocation);
  return status;
}
