import fs from 'node:fs';
import t from 'tap';
import { browse, Run } from '../support/pty.js';
import { Sandbox } from '../support/sandbox.js';
import { unprivilegedBb } from '../support/unprivileged.js';

t.test('bad input gets one line', async (t) => {
  const box = new Sandbox(t, ['init/']);
  const cases: [string, number, RegExp][] = [
    ['bb nowhere', 1, /^bb: nowhere: no such file or directory/],
    ['bb "$(printf "\\033[2J")"', 1, /^bb: \\e\[2J: no such/],
    ['bb', 1, /^bb: no terminal/],
    ['bb -dx', 2, /^bb: unknown flag -x/],
    ['bb --height', 2, /needs a value/],
    ['bb --height=tall', 2, /not 'tall'/],
    ['bb . .', 2, /unexpected argument/],
    ['bb init csh', 2, /unknown shell 'csh'; use zsh, bash, fish/],
    ['bb init zsh --key ctrl-c', 2, /unknown key 'ctrl-c'; use ctrl-a, ctrl-b/],
    ['bb init', 2, /to open the folder 'init', run: bb \.\/init/],
    ['bb help nope', 2, /no subcommand 'nope'/],
    ['bbcmd quit', 1, /not inside bb/],
  ];
  for (const [script, status, stderr] of cases) {
    const result = box.run(script);
    t.match(result, { status, stdout: /^$/, stderr }, script);
    t.match(result.stderr, /^.*\n$/);
  }
});

t.test('help and version', async (t) => {
  const box = new Sandbox(t);
  t.match(box.run('bb --help'), {
    status: 0,
    stdout: /USAGE\n.*bb \[-d\].*--height.*COMMANDS.*init/s,
  });
  t.equal(box.run('bb -h').stdout, box.run('bb help').stdout);
  t.match(box.run('bb init --help').stdout, /EXAMPLES.*bb init zsh/s);
  t.match(box.run('bb -v').stdout, /^bb \d+\.\d+\.\d+\n$/);
});

t.test("a folder with a subcommand's name opens when it is written as a path", async (t) => {
  const box = new Sandbox(t, ['cmd/']);
  const { stdout } = await new Run(
    box,
    'bb -d +q cmd/; bb -d +q ./cmd; bb -d +q -- cmd; bb browse -d +q cmd',
  ).result();
  t.equal(stdout, `${box.path('cmd')}/\n`.repeat(4));
});

t.test('plain bb loads neither oclif nor globby', async (t) => {
  const box = new Sandbox(t);
  box.write(
    '../spy.cjs',
    `process.on('exit', () => console.log(Object.keys(require.cache).join('\\n')));`,
  );
  const loadedBy = async (args) =>
    (await new Run(box, `NODE_OPTIONS='-r ../spy.cjs' bb ${args}`).result()).stdout;
  t.match(await loadedBy('-v'), /oclif/);
  t.match(await loadedBy('+move:0 +quit'), /^(?![^]*(oclif|globby))[^]*bb\.cjs/);
});

t.test('the logical path is kept, and a vanished folder gives way to its parent', async (t) => {
  const box = new Sandbox(t, ['real/', 'gone/']);
  fs.symlinkSync('real', box.path('link'));
  t.equal((await new Run(box, 'cd link; bb -d +quit').result()).stdout, `${box.path('link')}/\n`);
  const bb = await browse(box, 'cd gone; rmdir ../gone; bb -d');
  await bb.sees('no longer exists');
  bb.type(':echo ran$?\r');
  await bb.sees('ran0');
  // The sh that bb itself starts as may complain, before anything is drawn.
  t.notMatch(bb.output.slice(bb.output.indexOf('\x1b')), 'getcwd');
  bb.type(' q');
  t.equal((await bb.result()).stdout, `${box.tree}/\n`);
});

t.test('an unreadable folder gives a message, and bb goes on', async (t) => {
  const box = new Sandbox(t, ['locked/x', 'open/y']);
  const program = unprivilegedBb(box);
  fs.chmodSync(box.path('locked'), 0);
  box.cleanUps.push(() => fs.chmodSync(box.path('locked'), 0o755));
  const bb = await browse(box, `${program} -d locked`);
  await bb.sees('permission denied');
  bb.type('h');
  await bb.sees('open/');
  bb.type('l');
  await bb.sees('permission denied');
  bb.type('jlq');
  t.equal((await bb.result()).stdout, `${box.path('open')}/\n`);
});

t.test('a large result goes whole into a slow pipe, and quietly into a closed one', async (t) => {
  const box = new Sandbox(
    t,
    Array.from({ length: 3000 }, (_, index) => `${'long'.repeat(20)}${index}`),
  );
  const slow = new Run(box, 'bb -s +select +quit | while read -r line; do echo; done | wc -l');
  t.equal(Number((await slow.result()).stdout), 3000);
  const closed = new Run(box, '{ bb -s +select +quit; echo $? >../status; } | true');
  await closed.result();
  t.strictSame([box.read('../status'), closed.text], ['0\n', '']);
});

t.test('bbcmd', async (t) => {
  const box = new Sandbox(t);
  const sent = (script) =>
    box.run(`export BBCMD=$PWD/out; : >out; ${script}; cat out`).stdout.split('\0').filter(Boolean);
  t.strictSame(sent('bbcmd +deselect "" select: a +b'), ['deselect', 'select:a', 'select:+b']);
  t.strictSame(sent(`printf 'a b\\0\\0-c\\n' | bbcmd move:0 select:`), [
    'move:0',
    'select:a b',
    'select:-c\n',
  ]);
  t.strictSame(sent(': | bbcmd glob:'), ['glob:']);
  t.strictSame(sent(`printf 'a\\0b' | bbcmd; bbcmd c`), ['a', 'b', 'c']);
  const onTerminal = new Run(box, 'export BBCMD=$PWD/out; : >out; bbcmd; bbcmd select:; cat out');
  t.equal((await onTerminal.result()).stdout, 'select:\0', 'it never waits on a terminal');
});
