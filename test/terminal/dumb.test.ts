import fs from 'node:fs';
import t from 'tap';
import { Run } from '../support/pty.js';
import { Sandbox } from '../support/sandbox.js';

const DONE = '\x1b]0;done\x07';

async function runDumb(box, script, TERM = 'dumb') {
  const run = new Run(box, `export TERM=${TERM}; ${script}`);
  const { status } = await run.result();
  return { status, output: run.output.replace(DONE, '') };
}

t.test('whatever would draw refuses in one line, and changes nothing', async (t) => {
  const box = new Sandbox(t, ['a']);
  for (const [script, term] of [
    ['bb'],
    ['bb --height 5', 'dumb-emacs-ansi'],
    ['bbask Name', 'unknown'],
    ['bbconfirm "one\ntwo"'],
    ['bbpause'],
    ["printf 'a\\0' | bbpick"],
    ['bb fs delete a'],
  ]) {
    const output = /^bb[ a-z]*: this terminal cannot move its cursor: TERM is [a-z-]+\r\n$/;
    t.match(await runDumb(box, script, term), { status: 1, output }, script);
  }
  t.ok(box.exists('a'));
  t.strictSame(fs.readdirSync(box.tmp), []);
});

t.test('what needs no drawing works, in plain text', async (t) => {
  const box = new Sandbox(t, ['a']);
  t.strictSame(await runDumb(box, 'bb run --list >&2'), {
    status: 0,
    output: 'a\r\n',
  });
  t.strictSame(await runDumb(box, "printf 'one\\033[2J\\ntwo\\n' | bbunscroll >&2"), {
    status: 0,
    output: 'one\\e[2J\r\ntwo\r\n',
  });
});
