import { carryOutExtraction } from '../archiving/extract.js';
import { carryOutPacking } from '../archiving/pack.js';
import { exit } from '../system/exit.js';
import { work } from '../tasks/background/worker.js';
import { carryOutRest } from '../tasks/commands/transfers.js';
import { SharedFolder } from '../tasks/shared-folder.js';

// The process of one background task.
const RUNNERS = {
  copy: carryOutRest,
  move: carryOutRest,
  extract: carryOutExtraction,
  pack: carryOutPacking,
};

void work(new SharedFolder(process.argv[2]!), RUNNERS).then(() => exit(0));
