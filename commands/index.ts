import Browse from './browse.js';
import Help from './help.js';
import Init from './init.js';

export const COMMANDS = {
  browse: Browse,
  help: Help,
  init: Init,
};
