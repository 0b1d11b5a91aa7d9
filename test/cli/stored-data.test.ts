import fs from 'node:fs';
import t from 'tap';
import { browse, KEYS } from '../support/pty.js';
import { ROOT, Sandbox } from '../support/sandbox.js';

// What users have stored must open in every later version. Add to these files; never change them.
t.test(
  'format 1 of the settings, a saved selection, the answers and the recent folders',
  async (t) => {
    const box = new Sandbox(t);
    fs.cpSync(`${ROOT}/test/data/stored-1`, `${box.home}/.local/share/bb`, { recursive: true });
    t.has(JSON.parse(box.run('bb run --startup --json').stdout), {
      glob: ".* it's",
      sort: '-s+n',
      columns: '*gn',
      interleave: true,
    });
    const bb = await browse(box, 'bb -sd');
    await bb.sees('│');
    bb.type(KEYS.ctrl('o'), '\r', 'z\r', KEYS.ctrl('g'), KEYS.up, '\r', 'q');
    t.equal((await bb.result()).stdout, '/usr\n/etc\n/usr/bin/\n');
  },
);
