import t from 'tap';
import { bind, browse, KEYS, Run } from '../support/pty.js';
import { ODD_NAMES, Sandbox } from '../support/sandbox.js';

const { click, down, escape } = KEYS;
const FRUIT = { fruit: 'apple\nbanana\ncherry\ndate\n' };

t.test('--multi gives the marks in the order they were made, across queries', async (t) => {
  const box = new Sandbox(t, FRUIT);
  const run = new Run(box, `bbpick --multi --query=ch --header 'Eat what?' --height 4 <fruit`);
  await run.sees(/^> ch .* 1\/4\n {2}Eat what\?\n❯ cherry$/);
  run.type('\t', KEYS.ctrl('u'), '\t\t', KEYS.up, '\t');
  await run.sees(/2 marked +4\/4\n.*\n {2}banana.*\n❯✓cherry.*$/);
  run.type('zzz\r');
  t.strictSame(await run.result(), { status: 0, stdout: 'cherry\napple\n', restored: true });
  t.equal(run.history, '');
});

t.test('keys typed ahead of a long ranking act on its result', async (t) => {
  const run = new Run(new Sandbox(t), 'seq 200000 | bbpick --multi');
  await run.sees(' 200000/200000');
  run.type('^19999\t\t', KEYS.ctrl('u'), '77777\t\r');
  t.equal((await run.result()).stdout, '19999\n199990\n77777\n');
});

t.test('colours and fields show, and the whole item comes out', async (t) => {
  const box = new Sandbox(t, {
    items: '1\t\x1b[31mone\x1b[m\tx\n2\t\x1b[32mtwo\x1b[m\ty\x1b[2J\n',
  });
  const run = new Run(box, `bbpick --ansi --delimiter '\\t' --with-nth 2.. --select-1 <items`);
  await run.sees(/❯ one x\n {2}two y$/);
  t.equal(run.cell(2, 2).getFgColor(), 2);
  run.type(down, '\r');
  t.equal((await run.result()).stdout, '2\ttwo\ty\n');
});

t.test('the mouse', async (t) => {
  const run = new Run(new Sandbox(t, FRUIT), 'seq 5 >&2; bbpick <fruit');
  await run.sees(' 4/4');
  run.type('\x1b[<65;5;8M');
  await run.sees('❯ banana');
  run.type(click(run.rowOf('date'), 4));
  await run.sees('❯ date');
  run.type(click(run.rowOf('cherry'), 4).repeat(2));
  t.strictSame(await run.result(), { status: 0, stdout: 'cherry\n', restored: true });
});

t.test('--preview gets each item as $1, and ends with the picker', async (t) => {
  const box = new Sandbox(t, { items: ODD_NAMES.join('\0') });
  box.program('show', 'printf %s "$1" >seen; seq -f line%g 50');
  const run = new Run(box, `bbpick --preview 'show "$1"' <items`);
  for (const name of ODD_NAMES) {
    await run.until(() => box.read('seen') === name);
    run.type(down);
  }
  await run.sees(/│ line1\n/);
  run.type('\x1bj');
  await run.sees('line12');
  run.type(escape);
  t.match(await run.result(), { status: 130, restored: true });
  t.notOk(box.exists('pwned'));

  box.program('stuck', ': >started; sleep 60; :');
  const stuck = new Run(box, `bbpick --preview stuck <items`);
  await stuck.until(() => box.exists('started'));
  stuck.type(escape);
  await stuck.result();
  await stuck.until(() => box.processes(/bin\/stuck/).length === 0);
});

t.test('a prompt that starts with a dash is still a prompt', async (t) => {
  const box = new Sandbox(t, FRUIT);
  for (const prompt of [`'--> '`, `'--query this: '`, `'-m '`, '-- --multi']) {
    const run = new Run(box, `bbpick ${prompt} <fruit`);
    await run.sees(' 4/4');
    t.ok(run.text.startsWith(prompt.replace(/^-- |'/g, '')), prompt);
    run.type('\t\r');
    t.equal((await run.result()).stdout, 'banana\n');
  }
});

t.test('served: many items, then too many, and the browser goes on', async (t) => {
  const box = new Sandbox(t, ['a']);
  const quiet = (key, script) => bind(key, `# bb: quiet\n${script}`);
  const many = quiet('1', 'seq 150000 | bbpick --multi | bbpick --filter 7 >../picked');
  const run = await browse(box, `bb ${many} ${quiet('2', 'yes | bbpick')}`);
  run.type('1');
  await run.sees(' 150000/150000');
  run.type('^14999 !0\t\t', KEYS.ctrl('u'), '77777\t\r');
  await run.until(() => box.read('../picked') === '77777\n');
  await run.loses('150000');
  run.type('2');
  await run.sees('the limit is 5,000,000 items');
  t.match(run.text, 'Name');
});

t.test('the filter takes the same queries, and a longer one may match more', async (t) => {
  const run = await browse(new Sandbox(t, ['re\u0301sume\u0301.pdf', 'notes.md', 'todo.txt']));
  run.type('/resume');
  await run.sees('1 of 3');
  run.type(' | md$');
  await run.sees('2 of 3');
  run.type(KEYS.ctrl('u'), '!txt');
  await run.sees(/\/!txt +2 of 3/);
  t.notMatch(run.text, 'todo');
});

t.test('keys behind an Enter that waits for its item are left for what comes next', async (t) => {
  const box = new Sandbox(t);
  box.run('mkfifo more');
  const items = `{ printf 'a\\0'; cat more; }`;
  const run = new Run(box, `${items} | bbpick; bbask Next`);
  await run.sees('1/1');
  run.type('late\rnext\r');
  await run.sees('> late');
  box.write('more', 'later\0');
  t.equal((await run.result()).stdout, 'later\nnext\n');

  const endless = new Run(box, `${items} | { bbpick; echo $?; : >more; }`);
  await endless.sees('1/1');
  endless.type('never\r', escape);
  t.equal((await endless.result()).stdout, '130\n');
});
