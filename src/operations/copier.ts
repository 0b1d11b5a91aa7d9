import fs from 'node:fs';
import { nativePath } from '../files/bytes.js';
import { copyContents, copySpecial } from './contents.js';
import { keepMetadata } from './metadata.js';
import { on, statusOf } from './places.js';
import type { Progress } from './progress.js';
import { type Member, type Tree, versionOf } from './tree.js';

/** Where a copy is. Whoever renames it updates this, so that later hard links find it. */
export interface Copy {
  root: string;
}

/** Copies trees. Files that are hard links of each other stay so, across all of them. */
export class Copier {
  private readonly firstCopies = new Map<string, { copy: Copy; below: string; ino: bigint }>();

  constructor(private readonly progress: Progress) {}

  async copy({ root, members }: Tree, copy: Copy): Promise<void> {
    for (const member of members) {
      const [from, to] = [root + member.below, copy.root + member.below];
      if (member.kind === 'folder') {
        on(to, (native) => fs.mkdirSync(native, 0o700));
      } else if (!this.linkToFirstCopy(member, to)) {
        if (member.kind === 'file') await copyContents(from, to, member, this.progress);
        else if (member.kind === 'special') copySpecial(from, to);
        else copyLink(from, to);
        keepMetadata(from, to, member);
        if (member.hasOtherNames) {
          const { ino } = statusOf(to);
          this.firstCopies.set(versionOf(member), { copy, below: member.below, ino });
        }
      }
      const pause = this.progress.checkpoint();
      if (pause) await pause;
    }
    // Last, and from the inside out: filling a folder changes its time, and it may be read-only.
    for (const member of members.filter(({ kind }) => kind === 'folder').reverse())
      keepMetadata(root + member.below, copy.root + member.below, member);
  }

  private linkToFirstCopy(member: Member, to: string): boolean {
    const first = this.firstCopies.size > 0 && this.firstCopies.get(versionOf(member));
    if (!first) return false;
    const path = first.copy.root + first.below;
    try {
      if (statusOf(path).ino !== first.ino) return false;
      fs.linkSync(nativePath(path), nativePath(to));
    } catch {
      // The file system has no hard links, or the first copy has been displaced.
      return false;
    }
    this.progress.bytes += member.size;
    return true;
  }
}

function copyLink(from: string, to: string): void {
  const target = on(from, (native) => fs.readlinkSync(native, 'buffer'));
  on(to, (native) => fs.symlinkSync(target, native));
}
