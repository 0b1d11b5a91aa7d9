/* eslint-disable @typescript-eslint/no-require-imports */
import type * as Net from 'node:net';
import type * as Tty from 'node:tty';
import type * as Koffi from 'koffi';

/** Modules that cost milliseconds to load, for callers that cannot await an `import()`. */
export const lazily = {
  koffi: () => require('koffi') as typeof Koffi,
  net: () => require('node:net') as typeof Net,
  tty: () => require('node:tty') as typeof Tty,
};
