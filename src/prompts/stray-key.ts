import { closeSync, constants, openSync, readSync } from 'node:fs';
import { encode } from '../base/bytes.js';
import { lazily } from '../system/lazily.js';
import { libc } from '../system/libc.js';
import type { Input } from '../terminal/key-decoder.js';
import { passedKeysFile, passKey, takePassedKey } from './passed-keys.js';

const TIOCSTI = process.platform === 'darwin' ? 0x80017472 : 0x5412;
const INPUT_QUEUE_BYTES = 4096;

let kept: Input | undefined;

function fileOfScript(): string | undefined {
  const { BBCMD, BBDEPTH } = process.env;
  return BBCMD && BBDEPTH ? passedKeysFile(BBCMD) : undefined;
}

function readWaiting(fd: number): Buffer {
  const bytes = Buffer.alloc(INPUT_QUEUE_BYTES);
  try {
    return bytes.subarray(0, readSync(fd, bytes));
  } catch {
    return Buffer.alloc(0);
  }
}

/** Puts `text` back in front of the terminal's input. Linux may be set to refuse, since 6.2. */
function retype(text: string): boolean {
  if (!libc()) return false;
  const ioctl = lazily.koffi().load(null).func('int ioctl(int, unsigned long, ...)');
  const fd = openSync('/dev/tty', constants.O_RDWR | constants.O_NONBLOCK);
  const push = (byte: number): boolean => ioctl(fd, TIOCSTI, 'void *', Buffer.of(byte)) === 0;
  try {
    // The system only appends. A first push shows that it is allowed, and is read back with the rest.
    if (!push(0)) return false;
    const waiting = readWaiting(fd);
    const probe = waiting.lastIndexOf(0);
    return [...encode(text), ...waiting.filter((_, at) => at !== probe)].every(push);
  } finally {
    closeSync(fd);
  }
}

/** Hands a key that was read by mistake to whoever reads next. Returns whether that could be done. */
export function giveBack(input: Input): boolean {
  if (input.type === 'key' && input.text !== undefined && retype(input.text)) return true;
  const file = fileOfScript();
  return file !== undefined && passKey(file, input);
}

/** Keeps a key for this process's next prompt. */
export function keepForNextPrompt(input: Input): void {
  kept = input;
}

/** The key that an earlier question read and could not put back in the terminal. */
export function takeStrayKey(): Input | undefined {
  const file = fileOfScript();
  const input = kept ?? (file === undefined ? undefined : takePassedKey(file));
  kept = undefined;
  return input;
}
