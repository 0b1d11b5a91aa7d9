import fs from 'node:fs';
import t from 'tap';
import { browse } from '../support/pty.js';
import { Sandbox } from '../support/sandbox.js';

const COMMIT = 'git add -A; git -c user.name=t -c user.email=t@example.com commit -qm';
const marksOf = (bb) =>
  bb.lines
    .slice(2, -1)
    .filter(Boolean)
    .map((line) => line.slice(1));

t.test('column g marks entries, rolls up folders, and follows the index', async (t) => {
  const box = new Sandbox(t, {
    '.gitignore': '*.log\nbuild/\n',
    clean: '',
    conflict: '',
    'deep/er/file': '',
    'quiet/kept': '',
    staged: '',
  });
  box.run(`git init -qb main; ${COMMIT} base
    git switch -qc other; echo 1 >conflict; ${COMMIT} one; git switch -q main; echo 2 >conflict; ${COMMIT} two
    git -c user.name=t -c user.email=t@example.com merge other
    echo x >deep/er/file; echo x >staged; git add staged; mkdir build new; touch build/out new/file a.log quiet/b.log`);
  const index = fs.statSync(box.path('.git/index'));
  const bb = await browse(box, 'bb +col:gn');
  await bb.sees('U conflict');
  t.strictSame(marksOf(bb), [
    '! build/',
    'M deep/',
    '? new/',
    '  quiet/',
    '! a.log',
    '  clean',
    'U conflict',
    'S staged',
  ]);
  t.has(
    fs.statSync(box.path('.git/index')),
    { ino: index.ino, mtimeMs: index.mtimeMs },
    'the index is not rewritten',
  );
  bb.type('l');
  await bb.sees('! out');
  bb.type('hjjl');
  await bb.sees('? file');
  box.run('git add new');
  await bb.sees('S file');
});

t.test("a repository's config runs nothing", async (t) => {
  const box = new Sandbox(t, {
    '.gitattributes': 'a filter=one\nb filter=Two.x\n',
    a: '1',
    b: '1',
    'sub/.gitattributes': 'c filter=three\n',
    'sub/c': '1',
  });
  const trap = box.program('tripwire', `touch '${box.home}/ran'; exit 1`);
  box.run(`(cd sub; git init -q; ${COMMIT} base; git config filter.three.clean ${trap}; git config core.fsmonitor ${trap})
    git init -q; ${COMMIT} base; echo 2 | tr -d '\\n' | tee a b sub/c
    git config core.fsmonitor ${trap}; git config filter.one.clean ${trap}; git config filter.one.required true
    printf '[filter "Two.x"]\\nprocess = ${trap}\\n' >.git/more; git config include.path more
    cp ${trap} .git/hooks/post-index-change`);
  const bb = await browse(box, 'bb +col:gn');
  await bb.sees(/~ sub.\n ~ a\n ~ b/);
  t.notOk(box.exists('../ran'));
  box.run('git status');
  t.ok(box.exists('../ran'), 'though plain git status does');
});

t.test('a file behind a filter is unknown, unless its size has changed', async (t) => {
  const files = { 'edited.bin': 'one', plain: 'one', 'sub/touched.bin': 'one' };
  const box = new Sandbox(t, { '.gitattributes': '*.bin filter=lfs\n', ...files });
  box.run(`git init -q; git config --global filter.lfs.clean cksum; touch -t 202001010000 *.bin sub/*
    ${COMMIT} base; touch sub/touched.bin; echo more >>edited.bin; printf two >plain`);
  const bb = await browse(box, 'bb +col:gn');
  await bb.sees('M plain');
  t.strictSame(marksOf(bb), ['~ sub/', 'M edited.bin', 'M plain']);
  bb.type('l');
  await bb.sees('~ touched.bin');
});

t.test('submodules are marked as git status marks them', async (t) => {
  const box = new Sandbox(t, { '../library/file': '', '../library/.gitignore': '*.o' });
  box.run(`cd ../library; git init -q; ${COMMIT} base; cd ../tree; git init -q
    for name in absent built clean deep/edited muted new; do
      git -c protocol.file.allow=always submodule -q add "$HOME/library" $name
    done
    git config -f .gitmodules submodule.muted.ignore dirty; ${COMMIT} base; git submodule -q deinit absent
    touch built/a.o new/file2; echo x >deep/edited/file; echo x >muted/file`);
  t.equal(box.run('git status --porcelain').stdout, ' M deep/edited\n M new\n');
  const bb = await browse(box, 'bb +col:gn');
  await bb.sees('M new/');
  t.strictSame(marksOf(bb), ['  absent/', '  built/', '  clean/', 'M deep/', '  muted/', 'M new/']);
  bb.type('jjjl');
  await bb.sees('M edited/');
});
