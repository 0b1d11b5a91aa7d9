import { lstatSync } from 'node:fs';
import { holdsRawBytes } from '../base/bytes.js';
import { codeOf } from '../system/file-errors.js';
import { spawnAndWait } from '../system/spawn.js';
import { type ByteString, bytesOf, forNode, textOf } from './byte-strings.js';
import { startsAsText, WINDOW_BYTES } from './file-search.js';
import type { Needle } from './needle.js';

const FLAGS = [
  ...['--no-config', '--no-ignore', '--no-messages', '--text', '--encoding=none'],
  ...['--fixed-strings', '--files-with-matches', '--null'],
];

/** ripgrep reads a file that it is given to the end, even a film. */
function isWorthReading(file: ByteString): boolean {
  try {
    const { size } = lstatSync(forNode(file));
    return size > 0 && (size <= 2 * WINDOW_BYTES || startsAsText(file));
  } catch {
    return false;
  }
}

/**
 * ripgrep sifts the files that the walker names. Its own walk would not ignore quite what git does,
 * and this way the results are the same with it and without.
 */
export class Ripgrep {
  private isUsable: boolean;

  constructor(private readonly needle: Needle) {
    this.isUsable = !needle.forms.some(holdsRawBytes);
  }

  /** Drops the files that surely lack the needle. If ripgrep is absent or fails, none is dropped. */
  sift(files: readonly ByteString[]): readonly ByteString[] {
    if (!this.isUsable) return files;
    const { forms, ignoresCase } = this.needle;
    const worthReading = files.filter(isWorthReading);
    const named = worthReading.map(textOf).filter((file) => !holdsRawBytes(file));
    if (named.length === 0) return worthReading;
    const { status, stdout, error } = spawnAndWait([
      'rg',
      ...FLAGS,
      ignoresCase ? '--ignore-case' : '--case-sensitive',
      ...forms.flatMap((form) => ['--regexp', form]),
      '--',
      ...named,
    ]);
    if (codeOf(error) === 'ENOENT') this.isUsable = false;
    if (status !== 0 && status !== 1) return worthReading;
    const matching = new Set(bytesOf(stdout).split('\0'));
    return worthReading.filter((file) => matching.has(file) || holdsRawBytes(textOf(file)));
  }
}
