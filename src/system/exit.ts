import { constants } from 'node:os';
import { hasUnansweredCalls } from '../files/calls.js';
import { libc } from './libc.js';

export const CANCELLED = 130;

export function statusForSignal(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

/** Exits now, even if a thread is stuck in a call on a dead mount. */
export function exit(status: number): never {
  if (hasUnansweredCalls()) libc()?._exit(status);
  process.exit(status);
}

/** Listens until the returned function is called. */
export function onSignals(
  signals: readonly NodeJS.Signals[],
  listener: (signal: NodeJS.Signals) => void,
): () => void {
  for (const signal of signals) process.on(signal, listener);
  return () => {
    for (const signal of signals) process.off(signal, listener);
  };
}

export const FATAL_SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];
