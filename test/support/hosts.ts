import { join } from 'node:path';
import { Pty } from './pty.js';

/** Programs that are terminals themselves. Each runs `program`. */
const HOSTS = {
  'GNU screen': (box, program) => ['screen', '-U', program],
  'tmux without an alternate screen': (box, program) => {
    const socket = join(box.root, 'tmux');
    const config = box.write('../.tmux.conf', 'set -g alternate-screen off; set -g status off\n');
    box.cleanUps.push(() => box.run(`tmux -S '${socket}' kill-server`));
    return ['tmux', '-u', '-S', socket, '-f', config, 'new-session', program];
  },
  "Vim's terminal": (box, program) => [
    ...['vim', '--clean', '-n', '-c', 'set laststatus=0 noruler'],
    ...['-c', `terminal ++curwin ++close ++kill=kill ${program}`],
  ],
};

export const HOST_NAMES = Object.keys(HOSTS);

/** A shell script inside one of those. */
export class Hosted extends Pty {
  constructor(box, host, script) {
    const SCREENDIR = join(box.root, 'screens');
    box.run(`mkdir -m 700 '${SCREENDIR}'; echo 'autodetach off' >>~/.screenrc`);
    super(box, HOSTS[host](box, box.program('hosted', script)), { env: { SCREENDIR } });
  }
}
