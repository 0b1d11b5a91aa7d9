import type { CONFLICT_POLICIES } from '../cli/specs/fs.js';
import { UserError } from '../engine/errors.js';
import { joinPath, nameOf, parentOf } from '../engine/paths.js';
import { answered } from '../prompts/prompt.js';
import { askForKey } from '../prompts/question.js';
import { printable } from '../terminal/printable.js';
import { formatDate, formatSize } from '../ui/format.js';
import { hasTerminal } from './confirmation.js';
import { numbered } from './free-name.js';
import type { Source } from './operands.js';
import type { Destination } from './operation.js';
import { foldersAbove, isRespelling, isTaken, statusIfAny } from './places.js';
import type { Request } from './request.js';
import { Stopped } from './stopped.js';

type Policy = (typeof CONFLICT_POLICIES)[number];

/** A source and the path that it is meant to get. */
export interface Wish extends Source {
  to: string;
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
  private readonly claims = new Map<string, Source>();
  private readonly nextNumbers = new Map<string, number>();
  private wished: Set<string> | undefined;
  private needed: Set<string> | undefined;

  constructor(
    private readonly request: Request,
    private readonly wishes: readonly Wish[],
  ) {
    this.policy = (request.values['on-conflict'] ?? 'ask') as Policy;
  }

  /** Leaves out the skipped. One whose wish is its own path gets a free name. */
  async settle(): Promise<Placement[]> {
    const placements: Placement[] = [];
    for (const wish of this.wishes) {
      const rival = this.rivalOf(wish);
      const placement = rival ? await this.resolve(wish, rival) : wish;
      if (!placement) continue;
      this.claims.set(placement.to, wish);
      placements.push(placement);
    }
    return placements;
  }

  private rivalOf({ path, to }: Wish): Source | undefined {
    if (this.claims.has(to)) return this.claims.get(to);
    const status = statusIfAny(to);
    return status && (path === to || !isRespelling(path, to)) ? { path: to, status } : undefined;
  }

  private async resolve(wish: Wish, rival: Source): Promise<Placement | undefined> {
    const policy = wish.path === wish.to ? 'rename' : await this.policyFor(wish, rival);
    if (policy === 'skip') return undefined;
    if (policy === 'rename') return { ...wish, to: this.freePath(wish) };
    this.needed ??= new Set(this.wishes.flatMap(({ path }) => [path, ...foldersAbove(path)]));
    if (this.needed.has(wish.to))
      throw new UserError(`cannot replace ${wish.to}: it is, or holds, one of the paths given`);
    return { ...wish, replacing: true };
  }

  private async policyFor(wish: Wish, rival: Source): Promise<Policy> {
    if (this.policy !== 'ask') return this.policy;
    const to = this.request.logical(wish.to);
    const problem = `${to} ${rival.path === wish.to ? 'already exists' : 'is wanted twice'}`;
    if (!hasTerminal())
      throw new UserError(`${problem}; choose with --on-conflict skip, rename or replace`);
    const lines = [
      `${problem}. Replacing moves the old one to the trash.`,
      `  old: ${describe(rival)}`,
      `  new: ${describe(wish)}, from ${this.request.logical(wish.path)}`,
    ];
    const { status, value: key } = await askForKey(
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
    this.wished ??= new Set(this.wishes.map((wish) => wish.to));
    for (let number = this.nextNumbers.get(to) ?? 2; ; number++) {
      const path = joinPath(parentOf(to), numbered(nameOf(to), number, status.isDirectory()));
      if (this.wished.has(path) || this.claims.has(path) || isTaken(path)) continue;
      this.nextNumbers.set(to, number + 1);
      return path;
    }
  }
}
