import fs from 'node:fs';
import { nameOf, pathBelow } from '../../base/paths.js';
import { encode } from '../../base/bytes.js';
import { formatDate } from '../../base/format.js';
import { LONGEST_NAME, numbered, randomToken, shortened } from '../disk/free-name.js';
import { isTaken, on, statusIfAny, statusOf } from '../disk/status.js';
import { renameSafely } from '../disk/safe-rename.js';
import type { Trash } from './folders.js';

export interface TrashStep {
  step: 'trash';
  from: string;
  to: string;
  /** The `.trashinfo` file and its text. */
  info?: string;
  note?: string;
  /** Identifies the file in a trash that keeps no notes. */
  inode?: string;
}

const INFO_ENDING = '.trashinfo';
/** Leaves room for the ending, and for a token that makes the name free. */
const LONGEST_STORED_NAME = LONGEST_NAME - INFO_ENDING.length - 9;

function percentEncoded(path: string): string {
  return encode(path)
    .toString('latin1')
    .replace(
      /[^\w/.~-]/g,
      (byte) => `%${Buffer.from(byte, 'latin1').toString('hex').toUpperCase()}`,
    );
}

function noteFor(path: string, { top }: Trash): string {
  const now = new Date();
  const date = `${formatDate(now.getTime()).replace(' ', 'T')}:${String(now.getSeconds()).padStart(2, '0')}`;
  const origin = top === undefined ? path : pathBelow(top, path)!;
  return `[Trash Info]\nPath=${percentEncoded(origin)}\nDeletionDate=${date}\n`;
}

/** Picks a name in the trash that is free for now. */
export function planTrashing(from: string, trash: Trash): TrashStep {
  const plain = shortened(nameOf(from), LONGEST_STORED_NAME);
  for (let name = plain; ; name = numbered(plain, randomToken(), false)) {
    const to = `${trash.files}/${name}`;
    if (isTaken(to)) continue;
    if (!trash.info) return { step: 'trash', from, to, inode: String(statusOf(from).ino) };
    const info = `${trash.info}/${name}${INFO_ENDING}`;
    if (!isTaken(info)) return { step: 'trash', from, to, info, note: noteFor(from, trash) };
  }
}

/** The note comes first and claims the name. Fails with EEXIST if another program was quicker. */
export function putInTrash({ from, to, info, note = '' }: TrashStep): void {
  if (info === undefined) return renameSafely(from, to);
  const fd = on(info, (native) => fs.openSync(native, 'wx', 0o600));
  try {
    on(info, () => fs.writeFileSync(fd, note));
    renameSafely(from, to);
  } catch (error) {
    on(info, fs.unlinkSync);
    throw error;
  } finally {
    fs.closeSync(fd);
  }
}

function noteAt(info: string): string | undefined {
  return isTaken(info) ? on(info, (native) => fs.readFileSync(native, 'utf8')) : undefined;
}

/** The trash may have been emptied, and the name used again. */
export function isStillInTrash({ to, info, note, inode }: TrashStep): boolean {
  const status = statusIfAny(to);
  if (!status) return false;
  return info === undefined ? String(status.ino) === inode : noteAt(info) === note;
}

/** Removes our note once its file is not in the trash. A kill may have left it empty. */
export function dropNote({ to, info, note }: TrashStep): void {
  if (info === undefined || isTaken(to)) return;
  const found = noteAt(info);
  if (found === note || found === '') on(info, fs.unlinkSync);
}
