import fs from 'node:fs';
import { messageOf, UserError } from '../../base/errors.js';
import { parentOf } from '../../base/paths.js';
import { codeOf } from '../../system/file-errors.js';
import { isGone } from './left-out.js';
import { isUnsupported, OWNER_ALL } from './metadata.js';
import { checkWritable, isTaken, on, statusIfAny, statusOf } from './status.js';
import type { Progress } from './progress.js';
import { isUnchanged, type Member, readTree, type Tree } from './tree.js';

function isLockedByUs({ kind, mode, uid }: Member): boolean {
  return kind === 'folder' && (mode & OWNER_ALL) !== OWNER_ALL && uid === process.getuid!();
}

/** Throws if removing the tree would stop halfway, or reach into another file system. */
export function checkRemovable({ root, members }: Tree, { unlocking = false } = {}): void {
  if (members[0]!.kind !== 'folder') return;
  const { dev } = statusOf(parentOf(root));
  const filled = new Set(members.slice(1).map(({ below }) => parentOf(root + below)));
  for (const member of members) {
    if (member.kind !== 'folder') continue;
    const path = root + member.below;
    if (member.dev !== dev) throw new UserError(`${path}: another file system is mounted here`);
    if (filled.has(path) && !(unlocking && isLockedByUs(member))) checkWritable(path);
  }
}

function remove(root: string, { below, kind }: Member): void {
  try {
    on(root + below, kind === 'folder' ? fs.rmdirSync : fs.unlinkSync);
  } catch (error) {
    if (!isGone(error)) throw error;
  }
}

/** Removes only what was read: a file that has appeared since stays, and so does its folder. */
export async function removeTree({ root, members }: Tree, progress?: Progress): Promise<void> {
  for (const member of members.toReversed()) {
    remove(root, member);
    if (!progress) continue;
    progress.items++;
    await progress.checkpoint();
  }
}

function setModes(root: string, folders: readonly Member[], added: number): void {
  for (const { below, mode } of folders) {
    try {
      on(root + below, (native) => fs.chmodSync(native, mode | added));
    } catch (error) {
      if (!isGone(error) && !isUnsupported(error)) throw error;
    }
  }
}

/**
 * Removes the originals of a copy, each only if it is still what was copied. Returns why each of
 * the others stays.
 */
export function removeOriginals({ root, members }: Tree): string[] {
  const locked = members.filter(isLockedByUs);
  const reasons: string[] = [];
  const holders = new Set<string>();
  setModes(root, locked, OWNER_ALL);
  for (const member of members.toReversed()) {
    const path = root + member.below;
    try {
      const status = member.kind === 'folder' ? undefined : statusIfAny(path);
      if (status && !isUnchanged(member, status)) {
        reasons.push(`${path} changed after it was copied`);
      } else if (!holders.has(path)) {
        remove(root, member);
        continue;
      }
    } catch (error) {
      const isFilled = codeOf(error) === 'ENOTEMPTY';
      reasons.push(isFilled ? `${path} gained a file after it was copied` : messageOf(error));
    }
    holders.add(parentOf(path));
  }
  if (reasons.length > 0) setModes(root, locked.toReversed(), 0);
  return reasons;
}

/** Removes what exists whole elsewhere, read-only folders included. */
export async function removeScratch(path: string): Promise<void> {
  if (!isTaken(path)) return;
  const tree = await readTree(path);
  setModes(path, tree.members.filter(isLockedByUs), OWNER_ALL);
  await removeTree(tree);
}
