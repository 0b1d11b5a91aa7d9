import { holdsRawBytes } from '../files/bytes.js';

/** Quotes any text as one word for `sh`. */
export function shQuote(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** A program and arguments that Node can spawn without damage to bytes that are not UTF-8. */
export function spawnable(program: string, args: readonly string[]): [string, string[]] {
  if (!args.some(holdsRawBytes)) return [program, [...args]];
  const words = [program, ...args].map((word) =>
    shQuote(word).replace(
      /[\udc80-\udcff]/gu,
      (byte) => `'"$(printf '\\${(byte.charCodeAt(0) & 0xff).toString(8)}')"'`,
    ),
  );
  return ['/bin/sh', ['-c', `exec ${words.join(' ')}`]];
}
