import t from 'tap';
import { fsPage } from '../../src/manual/fs-page.js';
import { Sandbox } from '../support/sandbox.js';

t.test('bb-fs(1) is clean, and covers each subcommand', async (t) => {
  const box = new Sandbox(t, { 'bb-fs.1': fsPage() });
  t.strictSame(box.run('mandoc -Tlint bb-fs.1'), { status: 0, stdout: '', stderr: '' });
  const text = box.run('mandoc -Tascii bb-fs.1').stdout.replace(/.\x08/g, '');
  for (const name of ['copy', 'move', 'rename', 'trash', 'delete', 'undo'])
    t.match(text, new RegExp(`^ +bb fs ${name}$`, 'm'));
  t.match(text, '\\xNN');
});
