import t from 'tap';
import { bind, browse } from '../support/pty.js';
import { Sandbox, until } from '../support/sandbox.js';

for (const [streams, redirection] of [
  ['on the terminal', ''],
  ['elsewhere, like a standby’s', '</dev/null 2>&1'],
  ['on /dev/tty', '</dev/tty 2>&0'],
]) {
  t.test(`scripts get the terminal by its own name, with bb’s streams ${streams}`, async (t) => {
    const box = new Sandbox(t);
    const bb = await browse(box, `tty >outer; bb ${bind('x', 'tty >inner')} ${redirection}`);
    bb.type('x');
    t.equal(await until(() => box.read('inner')), box.read('outer'));
  });
}
