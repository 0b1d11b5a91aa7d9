import t from 'tap';
import { ROOT, Sandbox } from '../support/sandbox.js';
import { meddling, NEEDS_LINUX, otherDevice } from './support.js';

for (const verb of ['copy', 'move']) {
  t.test(`told that it is on macOS, ${verb} calls copyfile for each`, NEEDS_LINUX, async (t) => {
    const box = new Sandbox(t, { 'd/small': 's', 'd/large': 'x'.repeat(2 << 20), 'd/void': '' });
    const far = otherDevice(box);
    box.run(`chmod 444 d/*; cc -shared -fPIC -o ~/copyfile.so ${ROOT}/test/operations/copyfile.c`);
    const modes = (root) => box.run(`cd ${root}; stat -c '%n %a %s %Y' d/*`).stdout;
    const before = modes(box.tree);
    const env = { ...meddling({ platform: 'darwin' }), LD_PRELOAD: `${box.home}/copyfile.so` };
    const { status, stderr } = box.run(`bb fs ${verb} --to ${far} d`, { env });
    t.equal(status, 0);
    t.equal(modes(far), before);
    const calls = stderr
      .replaceAll(`${far}/`, '')
      .replace(/\.bb-\w+\./g, '')
      .trimEnd()
      .split('\n');
    t.strictSame(calls.splice(-2), ['xattr partial', 'acl d'], 'a list may forbid the rename');
    t.strictSame(
      calls.sort(),
      ['acl', 'xattr'].flatMap((part) =>
        ['large', 'small', 'void'].map((name) => `${part} partial/${name}`),
      ),
    );
  });
}
