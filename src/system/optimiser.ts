import { lazily } from './lazily.js';

const USUAL = '--opt --semi-space-growth-factor=2';
const SPARING = '--no-opt --semi-space-growth-factor=1';

/** Each bundle has a copy of this file, and the flags belong to the process. */
const shared = process as { isSparingTheCores?: boolean };

/**
 * For work that is nearly all system calls, on every core. V8's optimiser and a growing heap would
 * take more of those cores than they give back.
 */
export function spareTheCores(isOn: boolean): void {
  if (isOn === !!shared.isSparingTheCores) return;
  lazily.v8().setFlagsFromString(isOn ? SPARING : USUAL);
  shared.isSparingTheCores = isOn;
}

/** Bytecode is good only under the flags that it was made with. */
export function underUsualFlags<T>(action: () => T): T {
  const wasOn = !!shared.isSparingTheCores;
  spareTheCores(false);
  try {
    return action();
  } finally {
    spareTheCores(wasOn);
  }
}
