import { closeSync, openSync } from 'node:fs';
import type { ReadStream } from 'node:tty';
import { UserError } from '../engine/errors.js';
import { lazily } from '../system/lazily.js';
import { libc, opaqueStructure } from '../system/libc.js';
import { writeAll } from '../system/output.js';
import { Framer } from './framer.js';
import type { Input } from './key-decoder.js';

export interface Size {
  columns: number;
  rows: number;
}

/** What Node's own `tty.WriteStream` uses. Opening one of those for each resize would be slow. */
interface TtyHandle {
  fd: number;
  getWindowSize(size: number[]): number;
}

const TCSANOW = 0;
const LOCAL_FLAGS =
  process.platform === 'darwin' ? { offset: 24, canonical: 0x100 } : { offset: 12, canonical: 2 };
const LONG_PASTE = 4096;

export function openTerminal(): number {
  try {
    return openSync('/dev/tty', 'r+');
  } catch {
    throw new UserError('no terminal: cannot open /dev/tty');
  }
}

export function readModes(fd: number): Buffer | undefined {
  const modes = opaqueStructure();
  return libc()?.tcgetattr(fd, modes) === 0 ? modes : undefined;
}

export function writeModes(fd: number, modes: Buffer | undefined): void {
  if (modes) libc()?.tcsetattr(fd, TCSANOW, modes);
}

/**
 * The controlling terminal. It is read a byte at a time and only on demand, so that keys typed
 * ahead stay in the kernel for whoever is meant to get them: a script, or the shell.
 */
export class Tty {
  /** A blocking descriptor, for drawing and for scripts. */
  readonly fd = openTerminal();
  readonly foundModes = readModes(this.fd);
  private readonly inputFd = openTerminal();
  private readonly stream: ReadStream;
  private readonly handle: TtyHandle;
  private readonly framer = new Framer((input) => this.receive(input));
  private readonly inputs: Input[] = [];
  private listener: ((input: Input) => void) | undefined;
  private patience: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(onHangUp: () => void) {
    const [oneByte, manyBytes] = [Buffer.alloc(1), Buffer.alloc(LONG_PASTE)];
    const onread = {
      buffer: () => (this.framer.pastedSoFar > LONG_PASTE ? manyBytes : oneByte),
      callback: (length: number, bytes: Uint8Array) => this.consume(bytes.subarray(0, length)),
    };
    this.stream = new (lazily.tty().ReadStream)(this.inputFd, { onread } as object);
    this.handle = (this.stream as unknown as { _handle: TtyHandle })._handle;
    // libuv reopens the terminal where it can, and then does not close the descriptor it was given.
    if (this.handle.fd !== this.inputFd) closeSync(this.inputFd);
    this.stream.on('end', onHangUp).on('error', onHangUp);
  }

  /** Whether a shell's line editor had the terminal, as it does when it calls a widget. */
  get foundInLineEditor(): boolean {
    const flags = this.foundModes?.readUInt32LE(LOCAL_FLAGS.offset);
    return flags !== undefined && (flags & LOCAL_FLAGS.canonical) === 0;
  }

  get size(): Size {
    const size: number[] = [];
    if (!this.stream.destroyed) this.handle.getWindowSize(size);
    return { columns: size[0] || 80, rows: size[1] || 24 };
  }

  write(text: string): void {
    try {
      if (!this.closed) writeAll(this.fd, Buffer.from(text));
    } catch {
      // The window has closed; the hang-up ends the run.
    }
  }

  enterRawMode(): void {
    // First undo whatever a killed editor left, or libuv would take that for the normal state.
    this.restoreModes();
    if (!this.stream.destroyed) this.stream.setRawMode(true);
  }

  restoreModes(): void {
    if (this.stream.isRaw && !this.stream.destroyed) this.stream.setRawMode(false);
    writeModes(this.fd, this.foundModes);
  }

  /** Delivers the next input, and then reads no further until asked again. */
  readOne(listener: (input: Input) => void): void {
    this.listener = listener;
    if (this.inputs.length > 0) queueMicrotask(() => this.deliver());
    else this.stream.resume();
  }

  stopReading(): void {
    this.listener = undefined;
    this.stream.pause();
  }

  private consume(bytes: Uint8Array): boolean {
    for (const byte of bytes) this.framer.push(byte);
    clearTimeout(this.patience);
    const { patienceMs } = this.framer;
    if (patienceMs !== undefined) this.patience = setTimeout(() => this.framer.flush(), patienceMs);
    return true;
  }

  private receive(input: Input): void {
    this.inputs.push(input);
    this.stream.pause();
    queueMicrotask(() => this.deliver());
  }

  private deliver(): void {
    const { listener } = this;
    if (!listener || this.inputs.length === 0) return;
    this.listener = undefined;
    listener(this.inputs.shift()!);
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    clearTimeout(this.patience);
    this.stopReading();
    this.stream.removeAllListeners('end').destroy();
    closeSync(this.fd);
  }
}
