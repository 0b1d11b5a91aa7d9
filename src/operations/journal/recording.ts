import { UserError } from '../../base/errors.js';
import type { Verb } from './format.js';
import { Journal } from './journal.js';
import { Operation } from './operation.js';
import { foldersAbove, realFolder } from '../disk/status.js';
import { Progress } from '../disk/progress.js';
import type { Request } from '../request/request.js';
import { TrashFolders } from '../trash/folders.js';

export interface Plan {
  verb: Verb;
  /** The folder in which copies may be put together. */
  folder?: string;
  /** The paths that will be moved or trashed. */
  vacating: readonly string[];
}

const LABELS: Record<Verb, string> = {
  copy: 'Copying',
  move: 'Moving',
  rename: 'Renaming',
  trash: 'Trashing',
};

function checkJournalStays({ folder }: Journal, vacating: readonly string[]): void {
  const places = [folder, realFolder(folder)];
  const holders = new Set(places.flatMap((place) => [place, ...foldersAbove(place)]));
  const holder = vacating.find((path) => holders.has(path));
  if (holder) throw new UserError(`${holder} holds the undo journal`);
}

/** Runs `work` as one entry of the journal, which one undo reverses. */
export function record(
  { caller, problems }: Request,
  { verb, folder, vacating }: Plan,
  work: (operation: Operation) => Promise<void>,
): Promise<void> {
  return Progress.during(caller, LABELS[verb], async (progress) => {
    const journal = new Journal(caller.env);
    const held = journal.begin(verb, folder);
    try {
      checkJournalStays(journal, vacating);
      await work(new Operation(held.entry, progress, new TrashFolders(caller.env), problems));
    } finally {
      journal.finish(held);
      await journal.prune();
    }
  });
}
