import type { CONFLICT_POLICIES } from '../../cli/specs/fs.js';
import { Stopped, UserError } from '../../base/errors.js';
import { joinPath, nameOf, parentOf } from '../../base/paths.js';
import { answered } from '../../ui/prompt.js';
import { askForKey } from '../../prompts/question.js';
import { printable } from '../../base/printable.js';
import { formatDate, formatSize } from '../../base/format.js';
import { numbered } from '../disk/free-name.js';
import type { Source } from '../request/operands.js';
import type { Destination } from '../journal/operation.js';
import { foldersAbove, identityOf, isTaken, statusIfAny, statusOf } from '../disk/status.js';
import type { Progress } from '../disk/progress.js';
import type { Request } from '../request/request.js';
import { Claims, folded, isRespelling, Listings } from '../disk/spelling.js';
import { belowCopy, type Member, type Tree, treeOf } from '../disk/tree.js';

type Policy = (typeof CONFLICT_POLICIES)[number];

/** A source and the path that it is meant to get. */
export interface Wish extends Source {
  to: string;
}

export interface Wishes {
  /** All the operands, also those that stay where they are or go along with a folder. */
  given: readonly Source[];
  wishes: readonly Wish[];
}

export type Placement = Source & Destination;

const CHOICES: Record<string, Policy> = { s: 'skip', k: 'rename', r: 'replace' };
const QUESTION = '(s)kip, (k)eep both or (r)eplace? A capital answers for all: ';

function describe({ status }: Source): string {
  const size = status.isDirectory() ? 'folder' : formatSize(Number(status.size));
  return `${size}, ${formatDate(Number(status.mtimeMs))}`;
}

/** Decides where each source goes, before any of them does. */
export class Conflicts {
  private policy: Policy;
  private readonly claims = new Claims<Placement>();
  private readonly listings = new Listings();
  private readonly folderIdentities = new Map<string, string>();
  private readonly nextNumbers = new Map<string, number>();
  private wished: Set<string> | undefined;
  private needed: Set<string> | undefined;

  constructor(
    private readonly request: Request,
    private readonly all: Wishes,
  ) {
    this.policy = (request.values['on-conflict'] ?? 'ask') as Policy;
  }

  /** Leaves out the skipped. One whose wish is its own path gets a free name. */
  async settle(): Promise<Placement[]> {
    const placements: Placement[] = [];
    for (const wish of this.all.wishes) {
      const rival = this.rivalOf(wish);
      const placement = rival ? await this.resolve(wish, rival) : wish;
      if (!placement) continue;
      this.claims.set(placement.to, placement);
      placements.push(placement);
    }
    return placements;
  }

  /** Settles the names inside a folder that would be one name in its copy, as `a` and `A` may. */
  async settleInside(tree: Tree, to: string, progress: Progress): Promise<Tree> {
    const { root, members } = tree;
    if (members.length < 3) return tree;
    const taken = new Set(members.map(({ below }) => folded(below)));
    if (taken.size === members.length) return tree;
    const claims = new Claims<Member>(parentOf(to));
    const sourceOf = ({ below }: Member): Source => ({
      path: root + below,
      status: statusOf(root + below),
    });
    const dropped = new Set<string>();
    const isDropped = ({ below }: Member): boolean =>
      [below, ...foldersAbove(below)].some((each) => dropped.has(each));
    const folders = new Map<string, string>();
    const settled: Member[] = [];
    for (const member of members.slice(1)) {
      if (isDropped(member)) continue;
      const { below, kind } = member;
      const folder = folders.get(parentOf(below)) ?? '';
      let name = nameOf(below);
      const rival = claims.get(below);
      if (rival) {
        progress.stepAside();
        const wish = { ...sourceOf(member), to: `${to}${folder}/${name}` };
        const policy = await this.policyFor(wish, { ...sourceOf(rival), to: to + rival.below });
        if (policy !== 'rename') dropped.add(policy === 'skip' ? below : rival.below);
        if (policy === 'skip') continue;
        const sibling = (): string => folded(joinPath(parentOf(below), name));
        for (let number = 2; policy === 'rename' && taken.has(sibling()); number++)
          name = numbered(nameOf(below), number, kind === 'folder');
        taken.add(sibling());
      }
      const placed = { ...member, renamed: `${folder}/${name}` };
      if (name === nameOf(below)) claims.set(below, member);
      if (kind === 'folder') folders.set(below, belowCopy(placed));
      settled.push(placed);
    }
    return treeOf(root, [members[0]!, ...settled.filter((member) => !isDropped(member))]);
  }

  /** What is there has its own path for `to`. */
  private rivalOf({ path, to }: Wish): Wish | undefined {
    const claimant = this.claims.get(to);
    if (claimant) return claimant;
    const status = statusIfAny(to);
    if (!status || (path !== to && isRespelling(path, to))) return undefined;
    const listed = this.listings.spellingOf(to);
    return { path: listed, status, to: listed };
  }

  private async resolve(wish: Wish, rival: Wish): Promise<Placement | undefined> {
    const policy = wish.path === wish.to ? 'rename' : await this.policyFor(wish, rival);
    if (policy === 'skip') return undefined;
    if (policy === 'rename') return { ...wish, to: this.freePath(wish) };
    if (this.isNeeded(rival.to))
      throw new UserError(`cannot replace ${rival.to}: it is, or holds, one of the paths given`);
    return { ...wish, replacing: rival.to };
  }

  private isNeeded(path: string): boolean {
    if (!this.needed) {
      const paths = this.all.given.flatMap(({ path }) => [path, ...foldersAbove(path)]);
      this.needed = new Set(Array.from(new Set(paths), (each) => this.entryAt(each)));
    }
    return this.needed.has(this.entryAt(path));
  }

  /** The same for every path to one name in one folder, whatever its mount or its spelling. */
  private entryAt(path: string): string {
    const folder = parentOf(path);
    if (!this.folderIdentities.has(folder))
      this.folderIdentities.set(folder, identityOf(statusOf(folder)));
    const listed = isTaken(path) ? this.listings.spellingOf(path) : path;
    return `${this.folderIdentities.get(folder)}/${nameOf(listed)}`;
  }

  private async policyFor(wish: Wish, rival: Wish): Promise<Policy> {
    if (this.policy !== 'ask') return this.policy;
    const to = this.request.logical(rival.to);
    const problem = `${to} ${rival.path === rival.to ? 'already exists' : 'is wanted twice'}`;
    if (this.request.caller.promptRows() === 0)
      throw new UserError(`${problem}; choose with --on-conflict skip, rename or replace`);
    const lines = [
      `${problem}. Replacing moves the old one to the trash.`,
      `  old: ${describe(rival)}`,
      `  new: ${describe(wish)}, from ${this.request.logical(wish.path)}`,
    ];
    const { status, value: key } = await askForKey(
      this.request.caller,
      lines.map(printable).join('\n'),
      QUESTION,
      ({ key }) => (Object.hasOwn(CHOICES, key.toLowerCase()) ? answered(key) : undefined),
    );
    if (key === undefined) throw new Stopped(status);
    const policy = CHOICES[key.toLowerCase()]!;
    if (key !== key.toLowerCase()) this.policy = policy;
    return policy;
  }

  private freePath({ to, status }: Wish): string {
    this.wished ??= new Set(this.all.wishes.map((wish) => folded(wish.to)));
    for (let number = this.nextNumbers.get(to) ?? 2; ; number++) {
      const path = joinPath(parentOf(to), numbered(nameOf(to), number, status.isDirectory()));
      if (this.wished.has(folded(path)) || this.claims.get(path) || isTaken(path)) continue;
      this.nextNumbers.set(to, number + 1);
      return path;
    }
  }
}
