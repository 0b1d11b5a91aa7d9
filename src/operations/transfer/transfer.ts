import { UsageError, UserError } from '../../base/errors.js';
import { joinPath, nameOf, parentOf } from '../../base/paths.js';
import { confirmPaths } from '../request/confirmation.js';
import { Conflicts, type Placement, type Wish, type Wishes } from './conflicts.js';
import { CopiesAhead } from '../copy/operands-ahead.js';
import type { LeftOut } from '../disk/left-out.js';
import { checkOffScreen } from '../request/on-screen.js';
import { outermost, pathsOf, type Source, sourcesOf } from '../request/operands.js';
import type { Operation } from '../journal/operation.js';
import {
  checkFoldersOf,
  checkWritable,
  foldersAbove,
  isSameFile,
  realFolder,
  statusOf,
} from '../disk/status.js';
import { record } from '../journal/recording.js';
import type { Request } from '../request/request.js';
import { readTree, type Tree } from '../disk/tree.js';

type Verb = 'copy' | 'move' | 'rename';

/** Compares the files and not their paths, since a folder can be mounted in two places. */
function checkNotIntoItself(verb: Verb, sources: readonly Source[], folder: string): void {
  const holders = [folder, ...foldersAbove(folder)].map(statusOf);
  const holder = sources.find(({ status }) => holders.some((each) => isSameFile(status, each)));
  if (holder) throw new UserError(`cannot ${verb} ${holder.path} into itself`);
}

interface Job {
  placement: Placement;
  /** None for what only needs renaming. */
  tree: Tree | undefined;
}

/** Reads all that must be copied, so that the bar has its total. */
async function readJobs(
  verb: Verb,
  placements: readonly Placement[],
  folder: string,
  conflicts: Conflicts,
  operation: Operation,
): Promise<Job[]> {
  const { progress, problems } = operation;
  const { dev } = statusOf(folder);
  const leaveOut = ({ message }: LeftOut): void => void problems.push(message);
  const treeFor = async ({ path, status, to }: Placement): Promise<Tree | undefined> => {
    if (verb !== 'copy') {
      // On an overlay only folders report the device of their file system.
      const crosses = status.dev !== dev && statusOf(parentOf(path)).dev !== dev;
      return crosses ? operation.readToCarry(path) : undefined;
    }
    let tree = await readTree(path, progress, { status, leaveOut });
    if (status.isDirectory()) tree = await conflicts.settleInside(tree, to, progress);
    progress.totalBytes += tree.bytes;
    return tree;
  };
  const jobs: Job[] = [];
  for (const placement of placements) {
    try {
      jobs.push({ placement, tree: await treeFor(placement) });
    } catch (error) {
      operation.goOnAfter(error);
    }
  }
  return jobs;
}

/** Copies or moves each source to the path in `folder` that it wishes for. */
export async function place(
  verb: Verb,
  request: Request,
  all: Wishes,
  folder: string,
): Promise<void> {
  const { wishes } = all;
  if (verb !== 'copy') checkOffScreen(request, verb, pathsOf(wishes));
  checkNotIntoItself(verb, wishes, folder);
  checkWritable(folder);
  if (request.flags.confirm) {
    const action = verb === 'copy' ? 'Copy' : 'Move';
    const sentence = (items: string): string => `${action} ${items} to ${request.logical(folder)}.`;
    await confirmPaths(request, pathsOf(wishes), sentence);
  }
  const conflicts = new Conflicts(request, all);
  const placements = await conflicts.settle();
  const leaving = verb === 'copy' ? [] : pathsOf(placements);
  const displaced = placements.flatMap(({ replacing }) => replacing ?? []);
  checkOffScreen(request, 'replace', displaced);
  checkFoldersOf(leaving);
  await record(
    request,
    { verb, folder, vacating: leaving.concat(displaced) },
    async (operation) => {
      const { entry, progress, trashes } = operation;
      for (const path of displaced) trashes.trashFor(path);
      const jobs = await readJobs(verb, placements, folder, conflicts, operation);
      progress.totalItems = jobs.length;
      const trees = jobs.map(({ tree }) => tree!);
      const ahead =
        verb === 'copy'
          ? new CopiesAhead(entry.scratch(folder, 'partials'), trees, progress)
          : undefined;
      try {
        for (const [at, { placement, tree }] of jobs.entries()) {
          await progress.checkpoint();
          try {
            if (ahead) await operation.copy(tree!, placement, await ahead.take(at));
            else await operation.move(placement.path, placement, tree);
            request.results.push(placement.to);
          } catch (error) {
            operation.goOnAfter(error);
          }
          progress.items++;
        }
      } finally {
        await ahead?.close();
      }
    },
  );
}

/** `bb fs copy` and `bb fs move`. */
export async function transfer(verb: 'copy' | 'move', request: Request): Promise<void> {
  if (!request.values.to) throw new UsageError('missing flag: --to <folder>');
  const given = sourcesOf(await request.paths(), request.here);
  const folder = realFolder(request.values.to, request.here);
  const wishes: Wish[] = [];
  for (const { path, status } of verb === 'copy' ? given : outermost(given)) {
    const to = joinPath(folder, nameOf(path));
    if (verb === 'move' && to === path) request.results.push(to);
    else wishes.push({ path, status, to });
  }
  if (wishes.length > 0) await place(verb, request, { given, wishes }, folder);
}
