import fs from 'node:fs';
import { Desk, inTurn, report, SCRATCH } from './harness.js';

const ROUNDS = 15;

/** A step in the preview should cost the same at the far end of a huge file as in a small one. */
export async function previewScrolling() {
  const folder = `${SCRATCH}/preview`;
  fs.mkdirSync(folder, { recursive: true });
  const lines = Array.from({ length: 500 }, (_, at) => `line ${at}.\n`).join('');
  const paths = { '100 GB': `${folder}/huge.txt`, '5 kB': `${folder}/small.txt` };
  fs.writeFileSync(paths['5 kB'], lines);
  fs.writeFileSync(paths['100 GB'], 'start\n'.repeat(10_000));
  fs.truncateSync(paths['100 GB'], 100e9);
  fs.appendFileSync(paths['100 GB'], `\n${lines}`);

  const contenders = {};
  for (const [name, path] of Object.entries(paths)) {
    const desk = await Desk.open(folder);
    const commands = ['+preview:1', `+goto:${path}`, '+preview-scroll:100%n'];
    await desk.start(['bb', ...commands], (text) => text.includes('line 499.'));
    contenders[name] = async () => {
      await desk.rest(300);
      const top = () => /line \d+\./.exec(desk.text)?.[0];
      const before = top();
      desk.type('\x1bk');
      return desk.timeUntil(() => top() !== before);
    };
  }
  report('Alt-k to the scrolled preview', await inTurn(contenders, ROUNDS), ['5 kB']);
  fs.rmSync(folder, { recursive: true });
}
