import fs from 'node:fs';
import { UserError } from '../engine/errors.js';
import { nativePath } from '../files/bytes.js';
import { call } from '../files/calls.js';
import { explain } from '../files/file-errors.js';
import { spawnable } from '../scripts/quoting.js';
import { lazily } from '../system/lazily.js';
import { libc } from '../system/libc.js';
import { keepMetadata, SET_ID_BITS } from './metadata.js';
import { on, statusIfAny } from './places.js';
import type { Progress } from './progress.js';
import type { Member } from './tree.js';

const { O_RDONLY, O_WRONLY, O_CREAT, O_EXCL, O_NOFOLLOW, O_NONBLOCK } = fs.constants;
export const KERNEL_COPY = fs.constants.COPYFILE_EXCL | fs.constants.COPYFILE_FICLONE;
export const CHUNK = 1 << 20;
const SMALLEST_HOLE = 1 << 16;

const chunk = Buffer.allocUnsafe(CHUNK);
const zeros = Buffer.alloc(SMALLEST_HOLE);

/** Does not block, even if the file has become a FIFO. */
export function openToRead(path: string): number {
  return on(path, (native) => fs.openSync(native, O_RDONLY | O_NOFOLLOW | O_NONBLOCK));
}

export function writeAt(fd: number, bytes: Buffer, position: number, length = bytes.length): void {
  for (let done = 0; done < length;)
    done += fs.writeSync(fd, bytes, done, length - done, position + done);
}

/** Reads to the end, whatever size the file claims, and leaves holes where it is sparse. */
async function copyByChunks(
  from: string,
  to: string,
  member: Member,
  progress: Progress,
): Promise<void> {
  const { isSparse, size } = member;
  const wanted = isSparse ? SMALLEST_HOLE : CHUNK;
  const input = openToRead(from);
  let output = -1;
  let culprit = to;
  try {
    output = fs.openSync(nativePath(to), O_WRONLY | O_CREAT | O_EXCL, 0o600);
    let position = 0;
    for (;;) {
      culprit = from;
      const length = fs.readSync(input, chunk, 0, wanted, null);
      culprit = to;
      const isHole = isSparse && chunk.subarray(0, length).equals(zeros);
      if (!isHole) writeAt(output, chunk, position, length);
      position += length;
      progress.bytes += length;
      // A short read that ends at the known size spares the empty one.
      if (length === 0 || (length < wanted && position === size)) break;
      await progress.checkpoint();
    }
    if (isSparse) fs.ftruncateSync(output, position);
    keepMetadata({ from, to, input, output }, member);
  } catch (error) {
    throw explain(error, culprit);
  } finally {
    fs.closeSync(input);
    // A network file system may report a failed write only now.
    if (output >= 0) on(to, () => fs.closeSync(output));
  }
}

/**
 * Node's `copyFile` fills holes, trusts the size, which is 0 in /proc, and may set the mode before
 * the owner, which would for a moment let a program run as whoever copies it.
 */
function suitsKernel({ size, isSparse, mode }: Member): boolean {
  return size > 0 && !isSparse && !(mode & SET_ID_BITS);
}

/** Whether it can be copied beside others, in any order and with no progress of its own. */
export function suitsQueue(member: Member): boolean {
  return member.size <= CHUNK && suitsKernel(member) && !member.hasOtherNames;
}

/** The kernel copies or clones it, on another thread. */
async function copyInKernel(
  from: string,
  to: string,
  member: Member,
  progress: Progress,
): Promise<void> {
  // So that a refusal to read it names the right file.
  fs.closeSync(openToRead(from));
  const copying = call<void>(to, (done) =>
    fs.copyFile(nativePath(from), nativePath(to), KERNEL_COPY, done),
  );
  // Needed next, and free to load meanwhile.
  libc();
  await progress.watch(copying, () => Number(statusIfAny(to)?.size ?? 0));
  keepMetadata({ from, to }, member);
}

/** Copies a regular file, with its metadata. */
export function copyFile(
  from: string,
  to: string,
  member: Member,
  progress: Progress,
): Promise<void> {
  return member.size > CHUNK && suitsKernel(member)
    ? copyInKernel(from, to, member, progress)
    : copyByChunks(from, to, member, progress);
}

/** Node cannot make a FIFO or a device. `cp -R` makes one like it, without opening it. */
function copySpecial(from: string, to: string): void {
  const [program, args] = spawnable('/bin/cp', ['-RP', from, to]);
  lazily.childProcess().spawnSync(program, args, { stdio: 'ignore' });
  if (!statusIfAny(to)) throw new UserError(`${from}: cannot make a copy of this special file`);
}

/** Copies a link, a FIFO, a socket or a device, with its metadata. */
export function copyOther(from: string, to: string, member: Member): void {
  if (member.kind === 'link') {
    const target = on(from, (native) => fs.readlinkSync(native, 'buffer'));
    on(to, (native) => fs.symlinkSync(target, native));
  } else {
    copySpecial(from, to);
  }
  keepMetadata({ from, to }, member);
}
