import fs from 'node:fs';
import t from 'tap';
import { Run } from '../support/pty.js';
import { Sandbox } from '../support/sandbox.js';
import { unprivilegedBb } from '../support/unprivileged.js';
import { bindfsDisk, contentsOf, exfatDisk, namesIn, numberedFiles, snapshot } from './support.js';

const NO_BINDFS = 'cannot mount with bindfs';
const NO_EXFAT = 'cannot mount with exfat-fuse';
const visible = (folder) => namesIn(folder).filter((name) => !name.startsWith('.Trash'));

t.test('a mount that refuses chmod gets the modes that cp -r gives', async (t) => {
  const box = new Sandbox(t, { ...numberedFiles('d/e', 80), 'd/large': 'x'.repeat(2 << 20) });
  const disk = bindfsDisk(box, '--chmod-deny --chown-deny --chgrp-deny');
  if (!disk) return t.skip(NO_BINDFS);
  box.run('chmod 600 d/e/1000; chmod 755 d/e/1001; chmod 700 d/e');
  const before = snapshot(box.tree);
  for (const verb of ['copy', 'move']) {
    t.match(box.run(`umask 022; bb fs ${verb} --to ${disk} d`), { status: 0, stderr: /^$/ });
    const copies = Object.entries(snapshot(disk)).filter(([path]) => path.startsWith('d'));
    t.ok(JSON.stringify(copies) === JSON.stringify(Object.entries(before)), verb);
    t.equal(box.run('bb fs undo').status, 0);
  }
  t.equal(box.run(`bb fs copy --to ${disk} d/e/*`).status, 0);
  t.strictSame(visible(disk), namesIn(box.path('d/e')));
});

t.test('on a disk with no real owners, copy, trash and undo work', async (t) => {
  const box = new Sandbox(t, { 'd/a': 'a', 'd/e/b': 'b' });
  const bb = unprivilegedBb(box);
  const disk = exfatDisk(box);
  if (!disk) return t.skip(NO_EXFAT);
  for (const words of [`copy --to ${disk} d`, `trash ${disk}/d/a`, `trash ${disk}/d/e`])
    t.match(box.run(`${bb} fs ${words}`), { status: 0, stderr: /^$/ }, words);
  t.strictSame(contentsOf(`${disk}/d`), {});
  t.equal(box.run(`${bb} fs undo && ${bb} fs undo`).status, 0);
  t.strictSame(contentsOf(`${disk}/d`), contentsOf(box.path('d')));
  t.equal(box.run(`${bb} fs undo`).status, 0);
  t.strictSame(visible(disk), []);
});

t.test("where owners are real, another user's trash is still refused", async (t) => {
  const box = new Sandbox(t);
  const disk = bindfsDisk(box, '');
  if (!disk) return t.skip(NO_BINDFS);
  const trash = `.Trash-${process.getuid!()}`;
  const script = `cd ${disk}; : >a; mkdir -m 777 ${trash}; chown 12 ${trash}; bb fs trash a`;
  t.match(box.run(script), { status: 1, stderr: 'not a folder of yours' });
  t.strictSame(namesIn(`${disk}/${trash}`), []);
});

t.test('exFAT: a name changes its case, and back', async (t) => {
  const box = new Sandbox(t);
  const disk = exfatDisk(box);
  if (!disk) return t.skip(NO_EXFAT);
  const run = (script) => box.run(`cd ${disk}; ${script}`, { env: { EDITOR: 'ed' } });
  t.equal(run('echo c >c.jpg; mkdir d; bb fs rename c.jpg C.jpg').status, 0);
  box.program('ed', `printf 'C.JPG\\nD\\n' >"$1"`);
  t.equal(run('bb fs rename --editor C.jpg d').status, 0);
  t.strictSame(namesIn(disk), ['C.JPG', 'D']);
  t.equal(run('bb fs undo && bb fs undo').status, 0);
  box.program('ed', `printf 'x\\nX\\n' >"$1"`);
  t.match(run('bb fs rename --editor c.jpg d').stderr, "'X' is also the name on line 1");
  t.match(run('bb fs rename c.jpg D').stderr, 'd already exists');
  t.match(run("bb fs rename c.jpg 'c?'").stderr, 'c?: this file system does not allow that name');
  t.strictSame(namesIn(disk), ['c.jpg', 'd']);
});

t.test('exFAT: names that differ in case are in conflict', async (t) => {
  const box = new Sandbox(t, { 'd/READ': 'upper', 'd/Read': 'mixed', 'e/S/a': 'a', 'e/s/b': 'b' });
  const disk = exfatDisk(box);
  if (!disk) return t.skip(NO_EXFAT);
  let count = 0;
  const copy = (words) => {
    const to = box.write(`${disk}/${++count}/`);
    return { ...box.run(`bb fs copy --to ${to} ${words}`), there: contentsOf(to) };
  };
  for (const [operands, folder] of [
    ['d/READ d/Read', ''],
    ['d', 'd/'],
  ]) {
    const unasked = copy(operands);
    t.match(unasked, { status: 1, stderr: /READ is wanted twice; choose with --on-conflict/ });
    t.strictSame(unasked.there, {});
    const there = (policy) => copy(`--on-conflict ${policy} ${operands}`).there;
    t.strictSame(there('skip'), { [`${folder}READ`]: 'upper' });
    t.strictSame(there('rename'), { [`${folder}READ`]: 'upper', [`${folder}Read-2`]: 'mixed' });
    t.strictSame(there('replace'), { [`${folder}Read`]: 'mixed' });
    t.equal(box.run('bb fs undo').status, 0);
  }
  const asked = new Run(box, `bb fs copy --to ${disk} e`);
  await asked.sees('is wanted twice');
  asked.type('k');
  t.match(await asked.result(), { status: 0, restored: true });
  t.strictSame(contentsOf(`${disk}/e`), { 'S/a': 'a', 's-2/b': 'b' });

  const to = box.write(`${disk}/old/`);
  box.write(`${to}/read`, 'old');
  t.equal(box.run(`bb fs copy --on-conflict replace --to ${to} d/READ && bb fs undo`).status, 0);
  t.strictSame(contentsOf(to), { read: 'old' });
  t.match(
    box.run(`bb fs move --on-conflict replace --to ${to} ${to}/read d/READ`).stderr,
    'one of the paths given',
  );
  t.match(box.run(`bb fs move --to ${to} d`).stderr, /another file's name, so .*d was not moved/);
});

t.test('exFAT: what it cannot hold is named, and the rest arrives', async (t) => {
  const box = new Sandbox(t, { 'd/a': 'a', 'd/b?/in': 'i', 'd/c?': 'c', 'd/caf\udce9': 'e' });
  const disk = exfatDisk(box);
  if (!disk) return t.skip(NO_EXFAT);
  box.write('d/z', 'z');
  fs.symlinkSync('a', box.path('d/link'));
  const before = snapshot(box.tree);
  for (const [operands, folder] of [
    ['d', `${disk}/d`],
    ['d/*', disk],
  ]) {
    const { status, stderr } = box.run(`bb fs copy --to ${disk} ${operands}`);
    t.equal(status, 1);
    t.strictSame(stderr.trimEnd().split('\n').sort(), [
      ...['b?', 'c?', 'caf\\xe9'].map(
        (name) => `bb fs copy: ${folder}/${name}: this file system does not allow that name`,
      ),
      `bb fs copy: ${folder}/link: this file system cannot hold symbolic links`,
    ]);
    t.strictSame(visible(folder), ['a', 'z']);
    t.equal(box.run('bb fs undo').status, 0);
  }
  t.match(box.run(`bb fs move --to ${disk} d`), { status: 1, stderr: 'd was not moved' });
  t.strictSame([snapshot(box.tree), visible(disk)], [before, []]);
});
