import fs from 'node:fs';
import { decode, nativePath } from '../files/bytes.js';
import { codeOf, explain } from '../files/file-errors.js';
import { ANY_FOLDER, cString, IS_MAC, tryLibc } from './native.js';
import type { Member } from './tree.js';

const NO_FOLLOW = IS_MAC ? 0x20 : 0x100;
const BILLION = 1_000_000_000n;
const SET_ID_BITS = 0o6000;
/** What a file system says about an owner, mode or time that it cannot hold. */
const UNSUPPORTED = new Set(['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS']);
const HAS_64_BIT_TIMES = process.arch.includes('64');
/** Linux's limit for the list of a file's attributes, and for each value. */
const ATTRIBUTE_BYTES = 1 << 16;

const times = new BigInt64Array(4);
const attribute = Buffer.allocUnsafe(ATTRIBUTE_BYTES);

function ifSupported(path: string, change: (native: string | Buffer) => void): boolean {
  try {
    change(nativePath(path));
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

/** Node's own call drops the nanoseconds, after which a copy looks older than its original. */
function keepTimes(to: string, { atimeNs, mtimeNs }: Member): void {
  putTime(0, atimeNs);
  putTime(2, mtimeNs);
  if (
    HAS_64_BIT_TIMES &&
    tryLibc((c) => c.utimensat(ANY_FOLDER, cString(to), times, NO_FOLLOW)) === 0
  )
    return;
  // As text, since Node takes a negative number to mean now.
  const seconds = (nanoseconds: bigint): string => String(Number(nanoseconds) / 1e9);
  ifSupported(to, (native) => fs.lutimesSync(native, seconds(atimeNs), seconds(mtimeNs)));
}

/** Extended attributes, which hold access lists too. Those that the target refuses are left out. */
function keepAttributes(from: string, to: string): void {
  const length = tryLibc((c) => c.llistxattr(cString(from), attribute, attribute.length));
  if (length <= 0) return;
  for (const name of decode(attribute.subarray(0, length - 1)).split('\0')) {
    tryLibc((c) => {
      const size = c.lgetxattr(cString(from), cString(name), attribute, attribute.length);
      return size < 0 ? size : c.lsetxattr(cString(to), cString(name), attribute, size, 0);
    });
  }
}

/** Gives a copy the owner, attributes, mode and times of its original, as far as is allowed. */
export function keepMetadata(from: string, to: string, member: Member): void {
  const { kind, mode, uid, gid } = member;
  const isOwnerKept = ifSupported(to, (native) => fs.lchownSync(native, uid, gid));
  if (!isOwnerKept) ifSupported(to, (native) => fs.lchownSync(native, -1, gid));
  if (!IS_MAC) keepAttributes(from, to);
  // A program must not come to run as whoever copied it.
  const keptMode = isOwnerKept || kind === 'folder' ? mode : mode & ~SET_ID_BITS;
  if (kind !== 'link') ifSupported(to, (native) => fs.chmodSync(native, keptMode));
  keepTimes(to, member);
}
