import t from 'tap';
import { bind, browse, KEYS, Run } from '../support/pty.js';
import { Sandbox } from '../support/sandbox.js';
import { copyPackage } from '../support/unprivileged.js';

t.test('a key that types nothing reaches the browser after an answer', async (t) => {
  const bb = await browse(new Sandbox(t, ['a', 'b']), `bb -s ${bind('x', 'bbconfirm')}`);
  bb.type('x');
  await bb.sees('[y/N]');
  bb.type('y', KEYS.down, ' q');
  t.match((await bb.result()).stdout, /\/b\n$/);
});

t.test('where no key can be put back in the terminal', async (t) => {
  const box = new Sandbox(t, ['a', 'b']);
  const copy = copyPackage(box, { withKoffi: false });
  const bb = await browse(box, `exec ${copy}/dist/bb.cjs -s ${bind('x', 'bbconfirm; bbconfirm')}`);
  bb.type('x');
  await bb.sees('[y/N]');
  bb.type('yyj q');
  t.equal((await bb.result()).stdout, `${box.path('b')}\n`, 'the next prompt and bb get theirs');

  const run = new Run(box, `${copy}/dist/bbconfirm.cjs && bbask`);
  await run.sees('[y/N]');
  run.type('yls -l\rnext\r');
  t.equal((await run.result()).stdout, 'next\n', 'outside bb, no half of a command is left');
});
