import fs from 'node:fs';
import t from 'tap';
import { browse, Run } from '../support/pty.js';
import { ROOT, Sandbox } from '../support/sandbox.js';

const guide = fs.readFileSync(`${ROOT}/docs/scripting.md`, 'utf8');
const unused = new Set([...guide.matchAll(/```\w+\n([^]*?)```/g)].map((match) => match[1]));

function recipe(marker) {
  const found = [...unused].find((code) => code.includes(marker))!;
  unused.delete(found);
  return found;
}

t.test('the bindings', async (t) => {
  const box = new Sandbox(t, { a: 'TODO', b: '' });
  box.configure('bindings.bb', ['chmod', 'tar -cf', 'bbterm', 'grep'].map(recipe).join(''));
  const bb = await browse(box);
  bb.type('x');
  await bb.sees(/rwxr-xr-x +a/);
  bb.type('T');
  await bb.sees('1 selected');
  bb.type('Z\r');
  await bb.cursorOn('files.tar');
  t.match(box.run('tar -tf files.tar').stdout, /tree\/a\n$/);
  await bb.sees('Packed 1 in all');
  bb.type('L');
  await bb.sees(/\.\/files\.tar[^]*\(END\)/);
  bb.type('q');
  await bb.cursorOn('files.tar');
  box.run(`set -- "$PWD/b"; ${recipe('--list |')}`);
  await bb.cursorOn('b');
});

t.test('the helpers in an ordinary script', async (t) => {
  const box = new Sandbox(t);
  box.run(
    'git init -q; git -c user.name=t -c user.email=t@example.com commit -qm a --allow-empty; git branch topic',
  );
  const run = new Run(box, recipe('git switch'));
  run.type('top\ry');
  t.equal((await run.result()).status, 0);
  t.equal(box.run('git branch --show-current').stdout, 'topic\n');
});

t.test('headless', async (t) => {
  t.equal(new Sandbox(t, { a: '1', b: '333', c: '22' }).run(recipe('bb run')).stdout, 'b\nc\n');
});

t.test('the exported engine, and its types', async (t) => {
  const box = new Sandbox(t, {
    'a.log': '1',
    'd/\udce9.log': '22',
    other: '',
    '../node_modules/': '',
  });
  fs.symlinkSync(ROOT, box.path('../node_modules/bb-shell'));
  box.write('../sizes.mjs', recipe('openEngine'));
  t.equal(
    box.run('node ../sizes.mjs .').stdout,
    `2 ${box.tree}/d/\ufffd.log\n1 ${box.tree}/a.log\n`,
  );

  box.write(
    '../bad.cjs',
    `require('bb-shell').openEngine().then((e) => e.run('nope')).catch((e) => console.log(e.message))`,
  );
  t.equal(box.run('node ../bad.cjs').stdout, "unknown command 'nope'\n");

  box.write(
    '../typed.mts',
    `import { openEngine } from 'bb-shell';\nconst wrong: number = (await openEngine()).snapshot().cursor;`,
  );
  const checked = box.run(
    `'${ROOT}/node_modules/.bin/tsc' --noEmit --strict --module nodenext --target es2022 --lib es2022 ../typed.mts`,
  );
  t.match(
    checked.stdout,
    /^[^\n]*TS2322: Type 'string \| null' is not assignable to type 'number'\.\n( .*\n)*$/,
  );
});

t.test('every recipe was run', async (t) => t.strictSame([...unused], []));
