import { execute } from '../cli/execute.js';
import { SPIN } from '../cli/specs/spin.js';
import { spin } from '../spinner/spin.js';
import { exactArguments } from '../system/launch.js';

void execute(SPIN, spin, exactArguments(), SPIN.executable);
