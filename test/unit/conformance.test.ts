import fs from 'node:fs';
import { relative } from 'node:path';
import t from 'tap';
import { engineIn } from '../support/engine.js';
import { ROOT, Sandbox } from '../support/sandbox.js';

// Command sequences, with the results that Bruce Hill's bb 0.31.0 gave.
const { tree, cases } = JSON.parse(fs.readFileSync(`${ROOT}/test/data/conformance.json`, 'utf8'));

t.test('the results of the C program', async (t) => {
  const box = new Sandbox(t);
  for (const { path, size = 0, mode = '755' } of tree) {
    fs.chmodSync(box.write(path, Buffer.alloc(size)), Number.parseInt(mode, 8));
  }
  for (const { path, mtime } of tree) fs.utimesSync(box.path(path), mtime, mtime);

  t.equal(cases.length, 60);
  for (const { commands, ...expected } of cases) {
    const { path, cursor, selected, files } = await engineIn(box.tree).run(...commands);
    const actual = {
      path: relative(box.tree, path) || '.',
      cursor: cursor && relative(path, cursor),
      selected: selected.map((each) => relative(box.tree, each)).sort(),
      files,
    };
    t.strictSame(actual, expected, commands.join(' '));
  }
});
