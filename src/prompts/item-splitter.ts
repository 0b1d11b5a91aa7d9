import { UserError } from '../base/errors.js';
import { decode } from '../base/bytes.js';

/** With no NUL for this long, lines are shown. */
const SHOW_AFTER_MS = 1500;
/** With no NUL for this long, a line may be picked. */
const TRUST_AFTER_MS = 3000;
/** Longer than any path, so a block-buffered program's output may stop in mid-line. */
const BLOCK_BYTES = 4096;
const SHOW_AFTER_BYTES = 256 << 10;
const LONGEST_ITEM = 4 << 20;

export interface ItemBatch {
  items: string[];
  /** A NUL has come after all: the earlier items were pieces of this batch's first. */
  replaces: boolean;
  /** The items so far may yet be replaced, and must not be picked. */
  isTentative: boolean;
}

/**
 * Cuts input into items: at NULs if it holds any, and otherwise into lines. Only a NUL, the end
 * or more than one item can hold settles which; until then the lines are a guess.
 */
export class ItemSplitter {
  private separator: '\0' | '\n' | undefined;
  /** What is not yet cut off for good: while the separator is unknown, everything. */
  private held: Buffer = Buffer.alloc(0);
  /** How much of `held` has been given out as lines. */
  private guessed = 0;
  private firstByteAt: number | undefined;

  constructor(onlyNul: boolean) {
    if (onlyNul) this.separator = '\0';
  }

  /** How long until time alone may change the guess. */
  waitMs(now: number): number | undefined {
    if (this.separator || this.firstByteAt === undefined) return undefined;
    const age = now - this.firstByteAt;
    return [SHOW_AFTER_MS - age, TRUST_AFTER_MS - age].find((wait) => wait > 0);
  }

  /** An empty chunk only tells the time. */
  push(chunk: Buffer, now: number): ItemBatch {
    this.held = Buffer.concat([this.held, chunk]);
    this.firstByteAt ??= now;
    if (!this.separator && chunk.includes(0)) {
      const replaces = this.guessed > 0;
      [this.separator, this.guessed] = ['\0', 0];
      return { ...this.cut(), replaces };
    }
    if (this.held.length > LONGEST_ITEM) this.separator ??= '\n';
    return this.separator ? this.cut() : this.guess(now - this.firstByteAt);
  }

  end(): ItemBatch {
    this.separator ??= '\n';
    return { items: this.itemsUpTo(this.held.length), replaces: false, isTentative: false };
  }

  private itemsUpTo(end: number): string[] {
    const text = decode(this.held.subarray(this.guessed, end));
    return text.split(this.separator ?? '\n').filter((item) => item !== '');
  }

  private cut(): ItemBatch {
    const end = this.held.lastIndexOf(this.separator!) + 1;
    const items = this.itemsUpTo(end);
    [this.held, this.guessed] = [this.held.subarray(end), 0];
    if (this.held.length > LONGEST_ITEM) {
      const name = this.separator === '\0' ? 'NUL' : 'newline';
      throw new UserError(`over 4 MiB of input without a ${name}`);
    }
    return { items, replaces: false, isTentative: false };
  }

  private guess(ageMs: number): ItemBatch {
    const { length } = this.held;
    const end = this.held.lastIndexOf('\n') + 1;
    const looksLikeLines = end === length || length >= BLOCK_BYTES;
    const shows = looksLikeLines && (ageMs >= SHOW_AFTER_MS || length >= SHOW_AFTER_BYTES);
    const items = shows ? this.itemsUpTo(end) : [];
    if (shows) this.guessed = end;
    return { items, replaces: false, isTentative: !looksLikeLines || ageMs < TRUST_AFTER_MS };
  }
}
