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
  await bb.sees(/M a\n M b/);
  t.notOk(box.exists('../ran'));
  box.run('git status');
  t.ok(box.exists('../ran'), 'though plain git status does');
});
