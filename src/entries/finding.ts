import { readFileSync } from 'node:fs';
import { messageOf } from '../base/errors.js';
import { decode } from '../base/bytes.js';
import { exit } from '../system/exit.js';
import { currentLaunch } from '../system/launch.js';
import { printError, printResults } from '../system/output.js';
import { findBelow } from '../finding/find.js';
import { recentFolders } from '../finding/recent-folders.js';

const BATCH_MS = 15;

async function printFound(): Promise<void> {
  const { folder, env } = currentLaunch();
  const batch: string[] = [];
  const flush = (): void => void (printResults(batch.splice(0), '\0') || exit(0));
  const timer = setInterval(flush, BATCH_MS);
  for await (const path of findBelow(folder, env.BBDOTFILES === '1')) batch.push(path);
  clearInterval(timer);
  flush();
}

async function printRecent(): Promise<void> {
  const others = decode(readFileSync(0)).split('\n');
  printResults(recentFolders(currentLaunch().env, others), '\0');
}

// dist/finding.cjs, which the helpers bbfind and bbrecent run.
(process.argv[2] === 'recent' ? printRecent() : printFound()).then(
  () => exit(0),
  (error: unknown) => {
    printError(`bb${process.argv[2]}`, messageOf(error));
    exit(1);
  },
);
