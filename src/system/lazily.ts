/* eslint-disable @typescript-eslint/no-require-imports */
import type * as Tty from 'node:tty';
import type * as Koffi from 'koffi';

/** Modules that cost milliseconds to load, for callers that cannot await an `import()`. */
export const lazily = {
  koffi: () => require('koffi') as typeof Koffi,
  tty: () => require('node:tty') as typeof Tty,
};
