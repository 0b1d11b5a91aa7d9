import t from 'tap';
import { KEYS, Run } from '../support/pty.js';
import { runQuiet } from '../support/quiet.js';
import { Sandbox } from '../support/sandbox.js';

const SPINNER = /[⠀-⣿]/;

t.test('with no terminal, bbspin only runs the command', async (t) => {
  const box = new Sandbox(t);
  for (const spin of ['bbspin', 'bb spin']) {
    const script = `${spin} --title 'a b' -- sh -c 'cat; echo "$1" >&2; exit 7' sh 'caf\udce9'`;
    t.strictSame(box.run(script, { input: 'a\0\udcff' }), {
      status: 7,
      stdout: 'a\0\udcff',
      stderr: 'caf\udce9\n',
    });
  }
  t.equal(box.run('bbspin echo --title -h').stdout, '--title -h\n');
  t.match(box.run('bbspin no-such-program'), { status: 127, stderr: /^.*no-such-program.*\n$/ });
  for (const args of ['', '--', '--title', '--title x', '--nope true'])
    t.match(box.run(`bbspin ${args}`), { status: 2, stderr: /^bbspin: .*\n$/ }, args);
});

t.test('the spinner makes way for output, and leaves nothing', async (t) => {
  const box = new Sandbox(t, {
    steps:
      'exec <>go; read x; echo one; echo two >/dev/stderr; read x; printf half; read x; echo way; read x; exit 3',
  });
  box.run('mkfifo go');
  for (const ending of ['>&2', '2>&1 | cat >&2']) {
    const run = new Run(box, `bbspin --title "$(printf 'Busy\\033[2J')" sh steps ${ending}`);
    const step = async (screen) => {
      await run.sees(screen);
      box.run('echo >go');
    };
    await step(/^Busy\\e\[2J +[⠀-⣿]$/);
    await step(/^one\ntwo\nBusy.*$/);
    await step(/^one\ntwo\nhalf$/);
    await step(/^one\ntwo\nhalfway\nBusy.*$/);
    t.match(await run.result(), { status: ending === '>&2' ? 3 : 0, restored: true });
    t.equal(run.history, 'one\ntwo\nhalfway');
  }
});

t.test('on a terminal, bytes, descriptors and closed pipes are passed on', async (t) => {
  const box = new Sandbox(t);
  box.run('head -c 3000000 /dev/urandom >big; mkfifo go');
  const run = new Run(
    box,
    `bbspin cat <big | cmp - big; echo $?
    { bbspin yes; echo $? >status; } | head -n 1; cat status
    X='caf\udce9' bbspin sh -c 'echo "$X"' | cat
    echo named | bbspin cat /dev/fd/5 5<&0 </dev/null
    bbspin sh -c '{ read x <go; echo late; } &' | { echo >go; cat; }
    bbspin no-such-program; echo $?`,
  );
  t.equal((await run.result()).stdout, '0\ny\n141\ncaf\udce9\nnamed\nlate\n127\n');
  t.strictSame(box.run('ls "$TMPDIR" | grep bbspin').stdout, '');
});

t.test('a signal reaches the command once', async (t) => {
  const box = new Sandbox(t, {
    'count.cjs': `const fs = require('fs');
      for (const name of ['SIGINT', 'SIGUSR1']) process.on(name, () => console.error('got', name));
      process.on('SIGTERM', () => process.exit(9));
      fs.writeFileSync('pid', String(process.ppid));
      console.error('ready');
      setInterval(() => {}, 1000);`,
  });
  const run = new Run(box, 'exec bbspin node count.cjs');
  await run.sees(/ready\nWorking/);
  const send = (signal) => process.kill(Number(box.read('pid')), signal);
  run.type(KEYS.ctrl('c'));
  await run.sees('got SIGINT');
  send('SIGUSR1');
  await run.sees('got SIGUSR1');
  send('SIGINT');
  await run.sees(/SIGUSR1\ngot SIGINT/);
  send('SIGTERM');
  t.match(await run.result(), { status: 9, restored: true });
  t.equal(run.history, 'ready\ngot SIGINT\ngot SIGUSR1\ngot SIGINT');

  const loop = new Run(box, `exec bash -c 'for n in 1 2; do bbspin sleep 600; echo next; done'`);
  await loop.sees(SPINNER);
  loop.type(KEYS.ctrl('c'));
  t.strictSame(await loop.result(), { status: 130, stdout: '', restored: true });
  t.notMatch(loop.history, 'Working');
});

t.test("in a quiet script the title is on bb's status line while the command runs", async (t) => {
  const box = new Sandbox(t);
  box.run('mkfifo ../go');
  const bb = await runQuiet(
    box,
    `export BB_NODE=false; echo earlier
    bbspin --title='First step' cat ../go >../out
    bb spin --title Second -- cat ../go >>../out
    bbask 'Done: '`,
  );
  for (const title of ['First step', 'Second']) {
    await bb.sees(new RegExp(`${SPINNER.source} ${title}`));
    box.run('echo went >../go');
  }
  await bb.sees('Done:');
  bb.type('\r');
  await bb.loses('Done:');
  await bb.sees('No files to show');
  await bb.loses('Second');
  t.equal(box.read('../out'), 'went\nwent\n');
});
