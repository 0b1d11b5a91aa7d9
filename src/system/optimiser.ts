import { lazily } from './lazily.js';

/**
 * For work that is nearly all system calls, on every core. V8's optimiser and a growing heap would
 * take more of those cores than they give back. Call the result to put things back.
 */
export function spareTheCores(): () => void {
  const { setFlagsFromString } = lazily.v8();
  const restore = (): void => {
    setFlagsFromString('--opt --semi-space-growth-factor=2');
    process.off('exit', restore);
  };
  setFlagsFromString('--no-opt --semi-space-growth-factor=1');
  // Bytecode is saved at exit, and is good only under the flags that it was made with.
  process.prependListener('exit', restore);
  return restore;
}
