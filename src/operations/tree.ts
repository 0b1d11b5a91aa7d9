import { type BigIntStats, constants } from 'node:fs';
import { namesIn, statusOf } from './places.js';
import type { Progress } from './progress.js';

export interface Member {
  /** What to add to the root's path: nothing for the root, and otherwise `/a/b`. */
  below: string;
  kind: 'file' | 'folder' | 'link' | 'special';
  mode: number;
  uid: number;
  gid: number;
  /** 0 for all but files. */
  size: number;
  isSparse: boolean;
  hasOtherNames: boolean;
  dev: bigint;
  ino: bigint;
  atimeNs: bigint;
  mtimeNs: bigint;
}

/** A file or folder with all that it held when it was read. A folder comes before its contents. */
export interface Tree {
  root: string;
  members: Member[];
  bytes: number;
}

const KINDS: Record<number, Member['kind']> = {
  [constants.S_IFREG]: 'file',
  [constants.S_IFDIR]: 'folder',
  [constants.S_IFLNK]: 'link',
};
const BLOCK = 512;

function memberOf(below: string, status: BigIntStats): Member {
  const mode = Number(status.mode);
  const kind = KINDS[mode & constants.S_IFMT] ?? 'special';
  const size = kind === 'file' ? Number(status.size) : 0;
  return {
    below,
    kind,
    mode: mode & 0o7777,
    uid: Number(status.uid),
    gid: Number(status.gid),
    size,
    isSparse: Number(status.blocks) * BLOCK < size,
    hasOtherNames: kind === 'file' && status.nlink > 1n,
    dev: status.dev,
    ino: status.ino,
    atimeNs: status.atimeNs,
    mtimeNs: status.mtimeNs,
  };
}

/** Links are not followed. Without `progress` it cannot be interrupted. */
export async function readTree(
  root: string,
  progress?: Progress,
  status = statusOf(root),
): Promise<Tree> {
  const members = [memberOf('', status)];
  let bytes = 0;
  // The loop also visits what it appends.
  for (const { below, kind, size } of members) {
    bytes += size;
    if (kind !== 'folder') continue;
    for (const name of namesIn(root + below)) {
      members.push(memberOf(`${below}/${name}`, statusOf(`${root}${below}/${name}`)));
      const pause = progress?.checkpoint();
      if (pause) await pause;
    }
  }
  return { root, members, bytes };
}

/** The same for two readings of a file that nothing wrote to in between. */
export function versionOf({ dev, ino, size, mtimeNs }: Member): string {
  return `${dev}:${ino}:${size}:${mtimeNs}`;
}
