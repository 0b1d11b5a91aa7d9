import Ask from './ask.js';
import Browse from './browse.js';
import Cmd from './cmd.js';
import Confirm from './confirm.js';
import Doctor from './doctor.js';
import { FS_CLASSES } from './fs.js';
import Help from './help.js';
import Init from './init.js';
import Pause from './pause.js';
import Pick from './pick.js';
import Run from './run.js';
import Spin from './spin.js';
import Targets from './targets.js';
import Unscroll from './unscroll.js';

const CLASSES = [
  Browse,
  Run,
  Init,
  Doctor,
  Cmd,
  Ask,
  Pick,
  Confirm,
  Targets,
  Pause,
  Unscroll,
  Spin,
  ...FS_CLASSES,
  Help,
];

/** What oclif loads. */
export const COMMANDS = Object.fromEntries(
  CLASSES.map((each) => [each.spec.id.replace(' ', ':'), each]),
);

export const SPECS = CLASSES.map((each) => each.spec);
