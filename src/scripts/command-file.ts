import {
  closeSync,
  type FSWatcher,
  fstatSync,
  openSync,
  readSync,
  watch,
  writeSync,
} from 'node:fs';
import { MAX_COMMAND_LENGTH } from '../engine/commands.js';
import { decode, nativePath } from '../files/bytes.js';

const CHUNK = 1 << 16;
const POLL_MS = 200;
/** An empty record, which readers skip. If it is gone, someone wrote with `>` instead of `>>`. */
const INTACT = Buffer.of(0);

/**
 * `$BBCMD`. bb only ever reads on from where it stopped: emptying the file would race with
 * background writers and lose their commands.
 */
export class CommandFile {
  private readonly fd: number;
  private readonly chunk = Buffer.allocUnsafe(CHUNK);
  private offset = 0;
  private unfinished: Buffer[] = [];
  private unfinishedLength = 0;
  private stopWatching: (() => void) | undefined;

  constructor(readonly path: string) {
    this.fd = openSync(nativePath(path), 'wx+', 0o600);
  }

  /** The complete commands appended since the last call. */
  take(): string[] {
    if (this.wasOverwritten()) {
      this.offset = this.unfinishedLength = 0;
      this.unfinished = [];
    }
    const commands: string[] = [];
    const before = this.offset;
    for (let length; (length = readSync(this.fd, this.chunk, 0, CHUNK, this.offset)) > 0;) {
      this.offset += length;
      this.split(this.chunk.subarray(0, length), commands);
    }
    if (before === 0 && this.offset > 0) writeSync(this.fd, INTACT, 0, 1, 0);
    return commands;
  }

  private wasOverwritten(): boolean {
    if (this.offset === 0) return false;
    return (
      fstatSync(this.fd).size < this.offset ||
      (readSync(this.fd, this.chunk, 0, 1, 0) > 0 && this.chunk[0] !== 0)
    );
  }

  private split(bytes: Buffer, commands: string[]): void {
    for (let start = 0; start < bytes.length;) {
      const nul = bytes.indexOf(0, start);
      const end = nul < 0 ? bytes.length : nul;
      // Enough is kept of an oversized command for the parser to refuse it.
      if (this.unfinishedLength <= 4 * MAX_COMMAND_LENGTH) {
        this.unfinished.push(Buffer.from(bytes.subarray(start, end)));
        this.unfinishedLength += end - start;
      }
      if (nul < 0) return;
      if (this.unfinishedLength > 0) commands.push(decode(Buffer.concat(this.unfinished)));
      this.unfinished = [];
      this.unfinishedLength = 0;
      start = nul + 1;
    }
  }

  /** Calls back whenever there may be more to take. */
  watch(onChange: () => void): void {
    let watcher: FSWatcher;
    try {
      watcher = watch(nativePath(this.path), onChange).on('error', () => undefined);
      this.stopWatching = () => watcher.close();
    } catch {
      // The system has run out of watches.
      const timer = setInterval(onChange, POLL_MS);
      this.stopWatching = () => clearInterval(timer);
    }
  }

  close(): void {
    this.stopWatching?.();
    closeSync(this.fd);
  }
}
