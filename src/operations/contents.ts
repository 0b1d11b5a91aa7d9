import fs from 'node:fs';
import { UserError } from '../engine/errors.js';
import { nativePath } from '../files/bytes.js';
import { call } from '../files/calls.js';
import { spawnable } from '../scripts/quoting.js';
import { lazily } from '../system/lazily.js';
import { libc } from '../system/libc.js';
import { on, statusIfAny } from './places.js';
import type { Progress } from './progress.js';
import type { Member } from './tree.js';

const { O_RDONLY, O_NOFOLLOW, O_NONBLOCK, COPYFILE_EXCL, COPYFILE_FICLONE } = fs.constants;
export const CHUNK = 1 << 20;
const SMALLEST_HOLE = 1 << 16;

const chunk = Buffer.allocUnsafe(CHUNK);
const zeros = Buffer.alloc(SMALLEST_HOLE);

/** Does not block, even if the file has become a FIFO. */
export function openToRead(path: string): number {
  return on(path, (native) => fs.openSync(native, O_RDONLY | O_NOFOLLOW | O_NONBLOCK));
}

export function writeAt(fd: number, bytes: Buffer, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += fs.writeSync(fd, bytes, done, bytes.length - done, position + done);
}

/** Reads to the end, whatever size the file claims, and leaves holes where it is sparse. */
async function copyByChunks(
  from: string,
  to: string,
  { isSparse }: Member,
  progress: Progress,
): Promise<void> {
  const input = openToRead(from);
  let output = -1;
  try {
    output = on(to, (native) => fs.openSync(native, 'wx', 0o600));
    let position = 0;
    for (;;) {
      const wanted = isSparse ? SMALLEST_HOLE : CHUNK;
      const length = on(from, () => fs.readSync(input, chunk, 0, wanted, null));
      if (length === 0) break;
      const bytes = chunk.subarray(0, length);
      if (!isSparse || !bytes.equals(zeros)) on(to, () => writeAt(output, bytes, position));
      position += length;
      progress.bytes += length;
      if (length === wanted) await progress.checkpoint();
    }
    if (isSparse) on(to, () => fs.ftruncateSync(output, position));
  } finally {
    fs.closeSync(input);
    // A network file system may report a failed write only now.
    if (output >= 0) on(to, () => fs.closeSync(output));
  }
}

/** The kernel copies or clones it, on another thread. */
async function copyInKernel(from: string, to: string, progress: Progress): Promise<void> {
  // So that a refusal to read it names the right file.
  fs.closeSync(openToRead(from));
  const copying = call<void>(to, (done) =>
    fs.copyFile(nativePath(from), nativePath(to), COPYFILE_EXCL | COPYFILE_FICLONE, done),
  );
  // Needed next, and free to load meanwhile.
  libc();
  await progress.watch(copying, () => Number(statusIfAny(to)?.size ?? 0));
}

export function copyContents(
  from: string,
  to: string,
  member: Member,
  progress: Progress,
): Promise<void> {
  return member.size > CHUNK && !member.isSparse
    ? copyInKernel(from, to, progress)
    : copyByChunks(from, to, member, progress);
}

/** Node cannot make a FIFO or a device. `cp -R` makes one like it, without opening it. */
export function copySpecial(from: string, to: string): void {
  const [program, args] = spawnable('/bin/cp', ['-RP', from, to]);
  lazily.childProcess().spawnSync(program, args, { stdio: 'ignore' });
  if (!statusIfAny(to)) throw new UserError(`${from}: cannot make a copy of this special file`);
}
