import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { ENV, inTurn, mebibytes, median, report, ROOT, SCRATCH, Timed } from './harness.js';

/** Real paths, repeated below numbered folders until there are enough. */
function pathsFile(count) {
  const file = `${SCRATCH}/paths-${count}`;
  if (fs.existsSync(file)) return file;
  const { stdout } = spawnSync('find', ['/usr', `${ROOT}/node_modules`], { maxBuffer: 1 << 30 });
  const real = String(stdout).trim().split('\n');
  const pathAt = (_, index) => Math.floor(index / real.length) + real[index % real.length];
  fs.writeFileSync(file, Array.from({ length: count }, pathAt).join('\n'));
  return file;
}

export async function pickFilter() {
  const file = pathsFile(500_000);
  const timeOf = (program, query) => {
    const start = performance.now();
    const script = `${program} --filter "$1" <"$2" | wc -l`;
    execFileSync('sh', ['-c', script, 'sh', query, file], { env: ENV });
    return performance.now() - start;
  };
  for (const query of ['e', 'libso', "'python .py$ !test", 'zzqx']) {
    const contenders = { bbpick: () => timeOf('bbpick', query), fzf: () => timeOf('fzf', query) };
    report(`Filter 500,000 paths by \`${query}\``, await inTurn(contenders, 5), ['fzf']);
  }
}

/** Endless input is refused at the limits, in about the time that the largest allowed takes. */
export async function pickRefusal() {
  const timeOf = (source, expected) => () => {
    const start = performance.now();
    const { stderr } = spawnSync('sh', ['-c', `${source} | bbpick --filter z`], { env: ENV });
    if (!expected.test(stderr)) throw new Error(`${source}: ${stderr}`);
    return performance.now() - start;
  };
  const contenders = {
    'endless items': timeOf('yes item', /the limit is/),
    'endless bytes': timeOf(`yes ${'x'.repeat(999)}`, /the limit is/),
    '5,000,000 items': timeOf('yes item | head -n 5000000', /^$/),
  };
  report("The picker's refusal", await inTurn(contenders, 1), ['5,000,000 items']);
}

/** The browser serves a picker. Keys are timed with ten items, and while many arrive and rank. */
export async function pickEcho() {
  const key = (name, command) => `+bind:${name}:# bb: quiet\n${command} | bbpick 'Pick: '`;
  const file = pathsFile(1_500_000);
  const keys = [
    key('1', `head ${file}`),
    key('2', `head -n 150000 ${file}`),
    key('3', `cat ${file}`),
  ];
  const bb = new Timed(['bb', ...keys], ROOT);
  await bb.timeUntil((text) => text.includes('Name'));
  const echoAfter = async (opener) => {
    bb.type(opener);
    await bb.timeUntil((text) => text.includes('Pick:'));
    // Until then, keys are held for the input to end.
    await bb.rest(160);
    const times = [];
    for (let typed = ''; typed.length < 12;) {
      typed += 'usrlibpython'[typed.length];
      bb.type(typed.at(-1));
      times.push(await bb.timeUntil((text) => text.includes(`Pick: ${typed}`)));
      await bb.rest(20);
    }
    bb.type('\x03');
    await bb.timeUntil((text) => !text.includes('Pick:'));
    await bb.rest(300);
    return median(times);
  };
  await echoAfter('1');
  const before = mebibytes(bb.child.pid, 'VmRSS');
  const idle = () => echoAfter('1');
  for (const [count, opener] of Object.entries({ '150,000': '2', '1,500,000': '3' })) {
    const medians = await inTurn({ busy: () => echoAfter(opener), idle }, 5);
    report(`Key to echo in a served picker of ${count} items`, medians, ['idle']);
  }
  await bb.rest(2500);
  const after = mebibytes(bb.child.pid, 'VmRSS');
  report("The browser's memory after those", { after, before }, ['before'], 'MiB');
  await bb.close();
}
