import fs from 'node:fs';
import { chunksOf } from '../archives/compression.js';
import type { Progress } from '../operations/disk/progress.js';
import { quickStatusOf } from '../operations/disk/quick-status.js';
import { namesIn, on } from '../operations/disk/status.js';
import { type Member, type Tree, treeOf, treeOfOne } from '../operations/disk/tree.js';

const LOOK_EVERY_MS = 8;
const MOST_AT_ONCE = 1 << 16;

const memberAt = (path: string): Member => treeOfOne(path, quickStatusOf(path)).members[0]!;

/**
 * Looks at each file as soon as GNU tar has made it, while the other core is busy with the next.
 * Reading them all afterwards would add half to the time.
 */
export class TarLedger {
  /** By path. Only a file with contents is finished: an empty one may stand in for a link. */
  private readonly made = new Map<string, Member | undefined>();
  private count = 0;

  /** For what `tar -v` prints. A pipe would wake bb for every line. */
  readonly fd: number;
  private readonly timer: NodeJS.Timeout;
  private position = 0;
  private current: string | undefined;

  constructor(private readonly root: string) {
    const path = `${root}.names`;
    this.fd = on(path, (native) => fs.openSync(native, 'ax+'));
    on(path, fs.unlinkSync);
    this.timer = setInterval(() => this.catchUp(), LOOK_EVERY_MS);
  }

  dispose(): void {
    clearInterval(this.timer);
    fs.closeSync(this.fd);
  }

  /**
   * The tree at `top`. Unless each name turns out to be a path of its own in there, one entry may
   * have replaced another after it was looked at, and there is no answer.
   */
  async treeAt(top: string, progress: Progress): Promise<Tree | undefined> {
    clearInterval(this.timer);
    while (this.catchUp()) await progress.checkpoint();
    if (this.count === 0 || this.position < fs.fstatSync(this.fd).size) return undefined;
    const members = [memberAt(top)];
    let found = Number(this.made.has(top));
    for (const { kind, below } of members) {
      if (kind !== 'folder') continue;
      for (const name of namesIn(top + below)) {
        const path = `${top}${below}/${name}`;
        const known = this.made.get(path);
        if (known ?? this.made.has(path)) found++;
        const member = known ?? memberAt(path);
        member.below = `${below}/${name}`;
        members.push(member);
        if (!known) await progress.checkpoint();
      }
    }
    return found === this.count ? treeOf(top, members) : undefined;
  }

  /** Each name is on a line, and comes before its entry is made. False if there were no more. */
  private catchUp(): boolean {
    const [chunk] = chunksOf(this.fd, this.position, this.position + MOST_AT_ONCE);
    const length = (chunk?.lastIndexOf('\n') ?? -1) + 1;
    if (length === 0) return false;
    this.position += length;
    for (const name of chunk!.toString('utf8', 0, length - 1).split('\n')) {
      if (this.current !== undefined) this.look(this.current);
      const isFolder = name.endsWith('/');
      const path = `${this.root}/${name.replace(/^\.\//, '')}`.slice(0, isFolder ? -1 : undefined);
      this.current = isFolder ? undefined : path;
      if (path === this.root) continue;
      this.made.set(path, undefined);
      this.count++;
    }
    return true;
  }

  private look(path: string): void {
    try {
      const member = memberAt(path);
      if (member.size > 0) this.made.set(path, member);
    } catch {
      // tar has escaped the name, or failed.
    }
  }
}
