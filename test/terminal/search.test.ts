import t from 'tap';
import { browse, KEYS, Run } from '../support/pty.js';
import { Sandbox } from '../support/sandbox.js';

const lines = (count, word) =>
  Array.from({ length: count }, (_, n) => `${word} ${n + 1}\n`).join('');
const FILES = {
  'a.txt': 'nothing\n',
  'deep/no:te\n': `${lines(79, 'above')}\tthe --needle.* is here\n${lines(50, 'below')}`,
  'ignored.log': 'the --needle.* again\n',
  '.ignore': '*.log\n',
};

t.test('F shows hits with a preview, and Enter goes to the line', async (t) => {
  const run = await browse(new Sandbox(t, FILES), 'bb', { columns: 120 });
  run.type('F');
  await run.sees('Type the text to find');
  run.type('--needle.*');
  await run.sees(/ 1\n❯ deep\/no:te\\n:80: the --needle\.\* is here/);
  await run.sees('above 79');
  run.type('x');
  await run.sees('No file holds that text');
  run.type('\x7f\r*');
  await run.sees('Show files matching');
  run.type(KEYS.escape);
  await run.loses('Show files matching');
  await run.cursorOn('no:te');
  await run.sees(/above 79[^]*needle[^]*below 1/);
});

t.test('Ctrl-e edits at the line, also when typed ahead of the hits', async (t) => {
  const box = new Sandbox(t, FILES);
  box.program('vim', 'printf "<%s>" "$@" >"$HOME/edited"');
  const run = await browse(box, 'EDITOR=vim bb');
  run.type('Fneedle', KEYS.ctrl('e'));
  const edited = await run.until(() => box.read(`${box.home}/edited`));
  t.equal(edited, `<+80><${box.tree}/deep/no:te\n>`);
});

t.test('on its own; a long line shows its match, and very many hits are cut off', async (t) => {
  const box = new Sandbox(t, { long: `${'x'.repeat(5000)}pin\x1b[2J`, many: lines(30_000, 'hay') });
  const run = new Run(box, 'bb fs search hay');
  await run.sees('first 10000');
  run.type(KEYS.ctrl('u'), 'pin');
  await run.sees(/❯ long:1: …x+pin\\e/);
  run.type('\r');
  const stdout = `go:${box.tree}/long:1\n`;
  t.strictSame(await run.result(), { status: 0, stdout, restored: true });
});
