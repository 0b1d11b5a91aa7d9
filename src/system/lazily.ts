/* eslint-disable @typescript-eslint/no-require-imports */
import type * as ChildProcess from 'node:child_process';
import type * as Tty from 'node:tty';
import type * as Koffi from 'koffi';

/** Modules that cost milliseconds to load, for callers that cannot await an `import()`. */
export const lazily = {
  childProcess: () => require('node:child_process') as typeof ChildProcess,
  koffi: () => require('koffi') as typeof Koffi,
  tty: () => require('node:tty') as typeof Tty,
};
