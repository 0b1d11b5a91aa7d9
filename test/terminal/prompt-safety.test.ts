import t from 'tap';
import { answer } from '../support/answer.js';
import { bind, browse, KEYS, Run } from '../support/pty.js';
import { Sandbox } from '../support/sandbox.js';

const { ctrl, up, escape } = KEYS;

t.test('an empty picker stays open and takes what is typed', async (t) => {
  const box = new Sandbox(t);
  const cases: [string, string, number][] = [
    [': | bbpick', '\r', 1],
    [': | PICKER=cat bbpick', escape, 130],
    ['bbfind | bbpick --read0', '\r', 1],
  ];
  for (const [script, key, status] of cases) {
    const run = new Run(box, script);
    await run.sees('nothing to pick from');
    run.type('body');
    await run.sees('> body');
    run.type(key);
    t.strictSame(await run.result(), { status, stdout: '', restored: true }, script);
    t.match(box.run(script), { status: 1, stderr: /no terminal/ });
  }
});

t.test('bbpick takes input with no NUL as lines', async (t) => {
  const box = new Sandbox(t, ['one', 'two']);
  t.equal((await answer(box, 'ls | bbpick', '2/2', 'tw\r')).stdout, 'two\n');
  t.equal((await answer(box, 'ls | bbpick --read0 -0', '1/1', '\r')).stdout, 'one\ntwo\n\0');
  t.equal(box.run(`ls | PICKER='sed -n 2p' bbpick`).stdout, 'two\n');
});

t.test('slow input', async (t) => {
  const box = new Sandbox(t);
  box.run('mkfifo nul late endless');
  const early = new Run(box, `{ printf 'a\\nb'; cat nul; } | bbpick -0`);
  const late = new Run(box, `{ printf 'a\\nb\\n'; cat late; } | bbpick -0`);
  const lines = new Run(box, `{ printf 'a\\nb\\n'; cat endless; } | { bbpick; : >endless; }`);
  await early.sees('0/0');
  early.type('\r');
  await lines.sees('2/2');
  lines.type('b\r');
  t.equal((await lines.result()).stdout, 'b\n', 'a line is picked before the input ends');
  box.run(`printf '\\0' >nul`);
  t.equal((await early.result()).stdout, 'a\nb\0', 'Enter waits for the whole item');
  t.notMatch(early.output, '2/2');
  await late.sees('2/2');
  box.run(`printf 'c\\0' >late`);
  await late.sees('1/1');
  late.type('\r');
  t.equal((await late.result()).stdout, 'a\nb\nc\0', 'a late NUL joins the lines');
});

t.test('the rest of an answer reaches no later reader', async (t) => {
  const box = new Sandbox(t, ['a', 'to/a']);
  const cases = [
    ['bbconfirm', 'yes\r', '0'],
    ['bbconfirm', 'no\r', '1'],
    ['bbtargets a b', 'selected\r', 'selected\n0'],
    [`bbask -1 'Go? [y/n]'`, 'y\r', 'y\n0'],
    ['bb fs copy --to to a >/dev/null', 'keep both\r', '0'],
  ];
  for (const [command, keys, expected] of cases) {
    const { stdout } = await answer(box, `${command}; echo $?; bbask`, '?', keys, 'next\r');
    t.equal(stdout, `${expected}\nnext\n`, command);
  }
  t.equal((await answer(box, 'bbconfirm', '?', 'y')).status, 0, 'a lone key answers');
});

t.test('in the browser, a word typed slowly is no keys, and other keys arrive', async (t) => {
  const box = new Sandbox(t, ['a', 'b']);
  const keys = [bind('x', 'bbconfirm; bbconfirm Again?; : >yes'), bind('e,s,Enter', ': >ran')];
  const run = await browse(box, `bb ${keys.join(' ')}`);
  run.type('x');
  await run.sees('[y/N]');
  run.type('yye');
  await run.sees(/Again.* ye/);
  run.type('s');
  await run.sees(/Again.* yes/);
  run.type('\rq');
  t.equal((await run.result()).status, 0);
  t.strictSame([box.exists('yes'), box.exists('ran')], [true, false]);
});

t.test('each prompt has a history of its own', async (t) => {
  const box = new Sandbox(t);
  box.write(`${box.home}/.local/share/bb/history.jsonl`, '{"prompt":"Old: ","text":"stored"}\n');
  const steps = [
    ['Token: ', 'secret', 'secret'],
    ['Name: ', up, ''],
    ['Name: ', ctrl('r') + ctrl('r'), 'stored'],
    ['Token: ', up, 'secret'],
    ['Old: ', up, 'stored'],
    ['Rename /a (one of 2) to: ', 'b', 'b'],
    ['Rename to: ', up, 'b'],
  ];
  const script = steps.map(([prompt]) => `bbask '${prompt}'`).join('\n');
  const { stdout } = await answer(box, script, 'Token:', ...steps.map(([, keys]) => `${keys}\r`));
  t.equal(stdout, steps.map(([, , text]) => `${text}\n`).join(''));
});

t.test('colour codes in a prompt pass, and nothing else does', async (t) => {
  const box = new Sandbox(t);
  const text = `'\x1b[31mred\x1b(B\x1b[m \x1b[2J'`;
  const cases: [string, number][] = [
    [`bbask ${text}`, 1],
    [`bbask -1 ${text}`, 1],
    [`bbconfirm ${text}`, 1],
    [`bbconfirm ${text}'\nmore'`, 1],
    [`echo a | bbpick ${text}`, 1],
    [`NO_COLOR=1 bbask ${text}`, -1],
  ];
  for (const [script, colour] of cases) {
    const run = new Run(box, script);
    await run.sees(/^red \\e\[2J/);
    t.strictSame([run.cell(0, 0).getFgColor(), run.cell(0, 4).getFgColor()], [colour, -1], script);
    await run.hangUp();
  }
  const name = new Run(box, `bbtargets '/\x1b[31mred' /b`);
  await name.sees('\\e[31mred is not selected');
});
