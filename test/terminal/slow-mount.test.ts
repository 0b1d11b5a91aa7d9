import t from 'tap';
import { browse, KEYS } from '../support/pty.js';
import { ROOT, Sandbox } from '../support/sandbox.js';

const options = {
  skip: process.platform !== 'linux' && 'the stand-in for a slow mount needs Linux',
};

async function onSlowMount(t, args) {
  const box = new Sandbox(t, {
    'slow-list/a': '',
    'slow-list/b': '',
    'slow-stat/a': '1',
    'slow-stat/b': '22',
    'slow-stat/c': '333',
  });
  t.equal(
    box.run(`cc -shared -fPIC -o ../slow.so '${ROOT}/test/support/slow-mount.c' -ldl`).stderr,
    '',
  );
  const bb = await browse(box, `BB_TEST_GATE=~/gate LD_PRELOAD=~/slow.so bb ${args}`);
  return { box, bb, answer: () => box.write('../gate') };
}

t.test('a folder that does not open shows progress, and Ctrl-c answers', options, async (t) => {
  const { bb } = await onSlowMount(t, 'slow-list');
  await bb.sees('Reading…');
  bb.type(KEYS.ctrl('c'));
  t.strictSame(await bb.result(), { status: 130, stdout: '', restored: true });
});

t.test('one can back out of it, or quit', options, async (t) => {
  const { box, bb } = await onSlowMount(t, '-d');
  bb.type('l');
  await bb.sees('Reading…');
  bb.type('h');
  await bb.cursorOn('slow-list');
  bb.type('l');
  await bb.sees('Reading…');
  bb.type('q');
  t.strictSame(await bb.result(), {
    status: 0,
    stdout: `${box.path('slow-list')}/\n`,
    restored: true,
  });
});

t.test('keys that need the listing wait for it, in order', options, async (t) => {
  const { box, bb, answer } = await onSlowMount(t, '-s');
  bb.type('lj q');
  await bb.sees('Reading…');
  answer();
  t.equal((await bb.result()).stdout, `${box.path('slow-list/b')}\n`);
});

t.test('keys typed for a script while a folder loads reach that script', options, async (t) => {
  const { box, bb, answer } = await onSlowMount(t, 'slow-list');
  await bb.sees('Reading…');
  bb.type(':touch typed\r');
  const drawn = bb.output.length;
  bb.resize(90, 24);
  await bb.until(() => bb.output.length > drawn);
  answer();
  await t.resolves(bb.until(() => box.exists('slow-list/typed')));
});

t.test('names come first, and keys answer, while sizes do not', options, async (t) => {
  const { bb, answer } = await onSlowMount(t, 'slow-stat');
  bb.type('j');
  await bb.cursorOn('b');
  t.notMatch(bb.text, '2B');
  answer();
  await bb.sees('2B');
});

t.test(
  'a sort that needs every size shows progress and lets the cursor move',
  options,
  async (t) => {
    const { bb, answer } = await onSlowMount(t, '+sort:+s slow-stat');
    await bb.sees(/ a\n.* b\n.* c\n.*Measuring…/s);
    bb.type('G');
    await bb.cursorOn('c');
    answer();
    await t.resolves(bb.sees(/❯ +3B.* c\n.* b\n.* a\n/));
  },
);
