import fs from 'node:fs';
import { UserError } from '../engine/errors.js';
import { parentOf } from '../engine/paths.js';
import { checkWritable, isTaken, on, statusOf } from './places.js';
import type { Progress } from './progress.js';
import { type Member, readTree, type Tree } from './tree.js';

const OWNER_ALL = 0o700;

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

/** Removes only what was read: a file that has appeared since stays, and so does its folder. */
export async function removeTree({ root, members }: Tree, progress?: Progress): Promise<void> {
  for (const { below, kind } of members.toReversed()) {
    on(root + below, kind === 'folder' ? fs.rmdirSync : fs.unlinkSync);
    if (!progress) continue;
    progress.items++;
    await progress.checkpoint();
  }
}

/** Removes a tree that exists whole elsewhere, read-only folders included. */
export function removeSpare(tree: Tree): Promise<void> {
  for (const { below, mode } of tree.members.filter(isLockedByUs))
    on(tree.root + below, (native) => fs.chmodSync(native, mode | OWNER_ALL));
  return removeTree(tree);
}

export async function removeScratch(path: string): Promise<void> {
  if (isTaken(path)) await removeSpare(await readTree(path));
}
