import fs from 'node:fs';
import { FileError } from '../engine/errors.js';
import { nativePath } from '../files/bytes.js';
import { codeOf } from '../files/file-errors.js';
import { ANY_FOLDER, cString, IS_MAC, tryLibc } from './native.js';
import { isRespelling, isTaken, on, statusOf } from './places.js';

const LINUX_NOREPLACE = 1;
const MAC_EXCLUSIVE = 4;
const OWNER_WRITE = 0o200;

export function alreadyExists(path: string): FileError {
  return new FileError('EEXIST', `${path} already exists`);
}

function renameInKernel(from: string, to: string): boolean {
  const status = tryLibc((c) =>
    IS_MAC
      ? c.renamex_np(cString(from), cString(to), MAC_EXCLUSIVE)
      : c.renameat2(ANY_FOLDER, cString(from), ANY_FOLDER, cString(to), LINUX_NOREPLACE),
  );
  return status === 0;
}

/** A new link never replaces anything. False if it cannot be made. */
function renameByLinking(from: string, to: string): boolean {
  try {
    fs.linkSync(nativePath(from), nativePath(to));
  } catch {
    return false;
  }
  try {
    on(from, fs.unlinkSync);
  } catch (error) {
    on(to, fs.unlinkSync);
    throw error;
  }
  return true;
}

/** Renames, and never over something else. Fails with EXDEV across devices. */
export function renameSafely(from: string, to: string): void {
  // If this fails for a reason other than being unsupported, the rest meets that reason again.
  if (renameInKernel(from, to)) return;
  const status = statusOf(from);
  if (status.isFile() && renameByLinking(from, to)) return;
  if (isTaken(to) && !isRespelling(from, to)) throw alreadyExists(to);
  const rename = (): void => on(from, (native) => fs.renameSync(native, nativePath(to)));
  try {
    rename();
  } catch (error) {
    // A folder gets a new parent only if it is writable, since its `..` changes.
    let mode = Number(status.mode);
    const isOurs = Number(status.uid) === process.getuid!();
    if (codeOf(error) !== 'EACCES' || !status.isDirectory() || mode & OWNER_WRITE || !isOurs)
      throw error;
    mode &= 0o7777;
    let place = from;
    on(from, (native) => fs.chmodSync(native, mode | OWNER_WRITE));
    try {
      rename();
      place = to;
    } finally {
      on(place, (native) => fs.chmodSync(native, mode));
    }
  }
}
