import fs from 'node:fs';
import { nativePath } from '../files/bytes.js';
import { copyFile, copyOther, suitsQueue } from './contents.js';
import { CopyQueue } from './copy-queue.js';
import { keepMetadata } from './metadata.js';
import { on, statusOf } from './places.js';
import type { Progress } from './progress.js';
import { type Member, type Tree, versionOf } from './tree.js';

/** Where a copy is. Whoever renames it updates this, so that later hard links find it. */
export interface Copy {
  root: string;
}

interface FirstCopy {
  copy: Copy;
  below: string;
  ino: bigint;
}

/** Copies trees. Files that are hard links of each other stay so, across all of them. */
export class Copier {
  private readonly firstCopies = new Map<string, FirstCopy>();

  constructor(private readonly progress: Progress) {}

  async copy({ root, members }: Tree, copy: Copy): Promise<void> {
    // A file on its own is not worth the trip to another thread.
    if (members[0]!.kind !== 'folder') return this.copyLeaf(root, copy, members[0]!);
    const queue = new CopyQueue(this.progress);
    try {
      for (const member of members) {
        const to = copy.root + member.below;
        let pending: Promise<void> | undefined;
        if (member.kind === 'folder') on(to, (native) => fs.mkdirSync(native, 0o700));
        else if (this.canQueue(member)) pending = queue.add(root + member.below, to, member);
        else pending = this.copyLeaf(root, copy, member);
        if (pending) await pending;
        pending = this.progress.checkpoint();
        if (pending) await pending;
      }
    } finally {
      // Nothing may still be writing when an unfinished copy is removed.
      await queue.drain();
    }
    // Last, and from the inside out: filling a folder changes its time, and it may be read-only.
    for (const member of members.filter(({ kind }) => kind === 'folder').reverse())
      keepMetadata({ from: root + member.below, to: copy.root + member.below }, member);
  }

  private canQueue(member: Member): boolean {
    return suitsQueue(member) && !this.firstCopyOf(member);
  }

  private async copyLeaf(root: string, copy: Copy, member: Member): Promise<void> {
    const { below } = member;
    const to = copy.root + below;
    if (member.kind !== 'file') return copyOther(root + below, to, member);
    if (this.linkToFirstCopy(member, to)) return;
    await copyFile(root + below, to, member, this.progress);
    if (member.hasOtherNames)
      this.firstCopies.set(versionOf(member), { copy, below, ino: statusOf(to).ino });
  }

  /** Even a file with one name can have one: its other names may have been moved away. */
  private firstCopyOf(member: Member): FirstCopy | undefined {
    return this.firstCopies.size > 0 ? this.firstCopies.get(versionOf(member)) : undefined;
  }

  private linkToFirstCopy(member: Member, to: string): boolean {
    const first = this.firstCopyOf(member);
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
