import t from 'tap';
import { Sandbox } from '../support/sandbox.js';
import { snapshot } from './support.js';

const REFUSAL = /^bb fs \w+: refusing to \w+ .*: it is, or holds, the folder on screen\n$/;

function nested(t) {
  const box = new Sandbox(t, ['top/mid/here/file', 'top/mid/beside', 'other/top', 'to/']);
  box.run('ln -s top/mid hop; ln -s hop/ link; ln -s top/mid/here unrelated');
  box.program('ed', 'echo changed >"$1"');
  const under = (folder, script, env = {}) =>
    box.run(`cd ${folder}; ${script}`, { env: { BBCMD: '/dev/null', EDITOR: 'ed', ...env } });
  return { box, under };
}

t.test('under a browser, the folder on screen and those above it are refused', async (t) => {
  const { box, under } = nested(t);
  const before = snapshot(box.tree);
  for (const words of [
    'delete --yes file "$PWD"',
    'trash ../*',
    'trash ~/tree/top/',
    'move --to ~/tree/to ../../mid',
    'move --to ~/tree --on-conflict replace ~/tree/other/top',
    'copy --to ~/tree --on-conflict replace ~/tree/other/top',
    'rename ../here ../there',
    'rename --on-conflict replace ../beside ../here',
    'rename --editor ../here',
  ])
    t.match(under('top/mid/here', `bb fs ${words}`), { status: 1, stderr: REFUSAL }, words);
  for (const path of ['link', 'hop', 'top', 'link/here'])
    t.match(under('link/here', `bb fs delete --yes ~/tree/${path}`).stderr, REFUSAL, path);
  const env = { BBFOLDER: box.path('top/mid/here') };
  t.match(under('.', 'bb fs trash top', env).stderr, REFUSAL, 'after the script has left it');
  t.strictSame(snapshot(box.tree), before);
});

t.test('all else is allowed, and outside a browser so is that', async (t) => {
  const { box, under } = nested(t);
  const script = 'bb fs copy --to ~/tree/to ../here && bb fs trash file ../beside ~/tree/unrelated';
  t.match(under('top/mid/here', script), { status: 0, stderr: /^$/ });
  t.equal(under('other', 'bb fs trash "$PWD"', { BBFOLDER: box.tree }).status, 0);
  t.equal(box.run('cd top/mid/here; bb fs delete --yes ~/tree/top').status, 0);
  t.strictSame(['top', 'other'].filter(box.exists, box), []);
});
