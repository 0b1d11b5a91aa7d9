import fs from 'node:fs';
import { decode, nativePath } from '../files/bytes.js';
import { codeOf, explain } from '../files/file-errors.js';
import type { Libc } from '../system/libc.js';
import { ANY_FOLDER, cString, IS_MAC, tryLibc } from './native.js';
import type { Member } from './tree.js';

/** An original and its copy. Descriptors, where they are open, are quicker than paths. */
export interface Pair {
  from: string;
  to: string;
  input?: number;
  output?: number;
}

const NO_FOLLOW = IS_MAC ? 0x20 : 0x100;
const BILLION = 1_000_000_000n;
export const SET_ID_BITS = 0o6000;
/** What a file system says about an owner, mode or time that it cannot hold. */
const UNSUPPORTED = new Set(['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS']);
const HAS_64_BIT_TIMES = process.arch.includes('64');
/** Linux's limit for the list of a file's attributes, and for each value. */
const ATTRIBUTE_BYTES = 1 << 16;

const times = new BigInt64Array(4);
const attribute = Buffer.allocUnsafe(ATTRIBUTE_BYTES);

function ifSupported(path: string, change: () => void): boolean {
  try {
    change();
    return true;
  } catch (error) {
    if (UNSUPPORTED.has(codeOf(error)!)) return false;
    throw explain(error, path);
  }
}

function putTime(at: number, nanoseconds: bigint): void {
  const fraction = ((nanoseconds % BILLION) + BILLION) % BILLION;
  times[at] = (nanoseconds - fraction) / BILLION;
  times[at + 1] = fraction;
}

/** Node's own calls drop the nanoseconds, after which a copy looks older than its original. */
function keepTimes({ to, output }: Pair, { atimeNs, mtimeNs }: Member): void {
  putTime(0, atimeNs);
  putTime(2, mtimeNs);
  const setTimes = (c: Libc): number =>
    output === undefined
      ? c.utimensat(ANY_FOLDER, cString(to), times, NO_FOLLOW)
      : c.futimens(output, times);
  if (HAS_64_BIT_TIMES && tryLibc(setTimes) === 0) return;
  // As text, since Node takes a negative number to mean now.
  const seconds = (nanoseconds: bigint): string => String(Number(nanoseconds) / 1e9);
  ifSupported(to, () => fs.lutimesSync(nativePath(to), seconds(atimeNs), seconds(mtimeNs)));
}

/** Extended attributes, which hold access lists too. Those that the target refuses are left out. */
function keepAttributes(pair: Pair, { kind }: Member): void {
  const { from, to, input } = pair;
  if (input !== undefined && tryLibc((c) => c.flistxattr(input, attribute, 0)) <= 0) return;
  const length = tryLibc((c) => c.llistxattr(cString(from), attribute, attribute.length));
  if (length <= 0) return;
  // Only a writable file takes them, and Node's `copyFile` has already set the mode.
  if (kind === 'file') setMode(pair, 0o600);
  for (const name of decode(attribute.subarray(0, length - 1)).split('\0')) {
    tryLibc((c) => {
      const size = c.lgetxattr(cString(from), cString(name), attribute, attribute.length);
      return size < 0 ? size : c.lsetxattr(cString(to), cString(name), attribute, size, 0);
    });
  }
}

function setOwner({ to, output }: Pair, uid: number, gid: number): boolean {
  return ifSupported(to, () =>
    output === undefined
      ? fs.lchownSync(nativePath(to), uid, gid)
      : fs.fchownSync(output, uid, gid),
  );
}

function setMode({ to, output }: Pair, mode: number): void {
  ifSupported(to, () =>
    output === undefined ? fs.chmodSync(nativePath(to), mode) : fs.fchmodSync(output, mode),
  );
}

/** Gives a copy the owner, attributes, mode and times of its original, as far as is allowed. */
export function keepMetadata(pair: Pair, member: Member): void {
  const { kind, mode, uid, gid } = member;
  const isOwnerKept = setOwner(pair, uid, gid);
  if (!isOwnerKept) setOwner(pair, -1, gid);
  if (!IS_MAC) keepAttributes(pair, member);
  // A program must not come to run as whoever copied it.
  if (kind !== 'link') setMode(pair, isOwnerKept || kind === 'folder' ? mode : mode & ~SET_ID_BITS);
  keepTimes(pair, member);
}
