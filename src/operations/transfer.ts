import { UsageError, UserError } from '../engine/errors.js';
import { joinPath, nameOf, parentOf } from '../engine/paths.js';
import { confirmPaths } from './confirmation.js';
import { Conflicts, type Placement, type Wish } from './conflicts.js';
import { CopiesAhead } from './copies-ahead.js';
import { outermost, pathsOf, type Source, sourcesOf } from './operands.js';
import type { Operation } from './operation.js';
import {
  checkFoldersOf,
  checkWritable,
  foldersAbove,
  isSameFile,
  realFolder,
  statusOf,
} from './places.js';
import { record } from './recording.js';
import type { Request } from './request.js';
import { readTree, type Tree } from './tree.js';

type Verb = 'copy' | 'move' | 'rename';

/** Compares the files and not their paths, since a folder can be mounted in two places. */
function checkNotIntoItself(verb: Verb, sources: readonly Source[], folder: string): void {
  const holders = [folder, ...foldersAbove(folder)].map(statusOf);
  const holder = sources.find(({ status }) => holders.some((each) => isSameFile(status, each)));
  if (holder) throw new UserError(`cannot ${verb} ${holder.path} into itself`);
}

/** Reads all that must be copied, so that the bar has its total. */
async function readTrees(
  verb: Verb,
  placements: readonly Placement[],
  folder: string,
  operation: Operation,
): Promise<(Tree | undefined)[]> {
  const { progress } = operation;
  const trees: (Tree | undefined)[] = [];
  const { dev } = statusOf(folder);
  for (const { path, status } of placements) {
    if (verb === 'copy') {
      const tree = await readTree(path, progress, status);
      progress.totalBytes += tree.bytes;
      trees.push(tree);
    } else {
      // On an overlay only folders report the device of their file system.
      const crosses = status.dev !== dev && statusOf(parentOf(path)).dev !== dev;
      trees.push(crosses ? await operation.readToCarry(path) : undefined);
    }
  }
  return trees;
}

/** Copies or moves each source to the path in `folder` that it wishes for. */
export async function place(
  verb: Verb,
  request: Request,
  wishes: readonly Wish[],
  folder: string,
): Promise<void> {
  checkNotIntoItself(verb, wishes, folder);
  checkWritable(folder);
  if (request.flags.confirm) {
    const action = verb === 'copy' ? 'Copy' : 'Move';
    const sentence = (items: string): string => `${action} ${items} to ${request.logical(folder)}.`;
    await confirmPaths(request, pathsOf(wishes), sentence);
  }
  const placements = await new Conflicts(request, wishes).settle();
  const leaving = verb === 'copy' ? [] : pathsOf(placements);
  const displaced = placements.filter(({ replacing }) => replacing).map(({ to }) => to);
  checkFoldersOf(leaving);
  await record(
    request,
    { verb, folder, vacating: leaving.concat(displaced) },
    async (operation) => {
      const { entry, progress, trashes } = operation;
      for (const path of displaced) trashes.trashFor(path);
      const trees = await readTrees(verb, placements, folder, operation);
      progress.totalItems = placements.length;
      const ahead =
        verb === 'copy'
          ? new CopiesAhead(entry.scratch(folder, 'partials'), trees as Tree[], progress)
          : undefined;
      try {
        for (const [at, placement] of placements.entries()) {
          await progress.checkpoint();
          if (verb === 'copy') await operation.copy(trees[at]!, placement, await ahead?.take(at));
          else await operation.move(placement.path, placement, trees[at]);
          request.results.push(placement.to);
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
  const given = sourcesOf(await request.paths());
  const folder = realFolder(request.values.to);
  const wishes: Wish[] = [];
  for (const { path, status } of verb === 'copy' ? given : outermost(given)) {
    const to = joinPath(folder, nameOf(path));
    if (verb === 'move' && to === path) request.results.push(to);
    else wishes.push({ path, status, to });
  }
  if (wishes.length > 0) await place(verb, request, wishes, folder);
}
