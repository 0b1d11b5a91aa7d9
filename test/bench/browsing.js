import { execSync } from 'node:child_process';
import fs from 'node:fs';
import {
  ENV,
  folderOf,
  inOrder,
  inTurn,
  mebibytes,
  report,
  SCRATCH,
  summarise,
  Timed,
} from './harness.js';

const BROWSERS = {
  bb: ['bb'],
  nnn: ['nnn', '-d'],
  lf: ['lf', '-single', '-command', 'set nopreview; set ratios 1; set info size:time'],
  vifm: ['vifm', '--no-configs', '-c', 'only', '-c', 'normal gg'],
};

const forEachBrowser = (measure, names = Object.keys(BROWSERS)) =>
  Object.fromEntries(names.map((name) => [name, () => measure(BROWSERS[name], name)]));

async function once(command, cwd, condition, after) {
  const program = new Timed(command, cwd);
  const time = await program.timeUntil(condition);
  await after?.(program);
  await program.close();
  return time;
}

export async function small() {
  const { path, top } = folderOf(100);
  fs.writeFileSync(`${SCRATCH}/line.cjs`, 'console.log("ready")');
  const medians = await inTurn(
    {
      ...forEachBrowser((command) => once(command, path, inOrder(top))),
      node: () => once(['node', `${SCRATCH}/line.cjs`], path, (text) => text.includes('ready')),
    },
    41,
  );
  report('Cold first frame, 100 files', medians, ['node']);
}

async function firstFrame(count, rounds) {
  const { path, top } = folderOf(count);
  const peaks = Object.fromEntries(Object.keys(BROWSERS).map((name) => [name, []]));
  const measure = (command, name) =>
    once(command, path, inOrder(top), async (program) => {
      await program.rest();
      peaks[name].push(mebibytes(program.child.pid, 'VmHWM'));
    });
  const files = `${count.toLocaleString('en')} files`;
  report(`First frame, ${files}`, await inTurn(forEachBrowser(measure), rounds), ['nnn']);
  report(`Peak memory, ${files}`, summarise(peaks), ['nnn', 'lf'], 'MiB');
}

export const large = () => firstFrame(100_000, 7);
export const huge = () => firstFrame(1_000_000, 3);

export async function keys() {
  const { path, top } = folderOf(100_000);
  for (const [label, key] of Object.entries({ j: 'j', Space: ' ' })) {
    const programs = {};
    const press = async (command, name) => {
      if (!programs[name]) {
        await (programs[name] = new Timed(command, path)).timeUntil(inOrder(top));
        await programs[name].rest(1000);
      }
      programs[name].type(key);
      const time = await programs[name].timeUntil(() => true);
      await programs[name].rest(20);
      return time;
    };
    const medians = await inTurn(forEachBrowser(press, ['bb', 'nnn', 'lf']), 101);
    report(`Key to redraw, ${label}, 100,000 files`, medians, ['lf', 'nnn']);
    for (const program of Object.values(programs)) await program.close();
  }
}

export async function selection() {
  const selectAndRun = async (count) => {
    const { path, top } = folderOf(count);
    const bb = new Timed(['bb', '+bind:x:echo "got $#"; read -r _'], path);
    await bb.timeUntil(inOrder(top));
    await bb.rest();
    bb.type('\x01x');
    const time = await bb.timeUntil((text) => text.includes(`got ${count}`));
    await bb.close();
    return time;
  };
  const medians = await inTurn(
    { '100,000': () => selectAndRun(100_000), '10,000': () => selectAndRun(10_000) },
    7,
  );
  report('Select all and run a script', medians, ['10,000']);
}

export async function filter() {
  const { path, top } = folderOf(100_000);
  fs.writeFileSync(`${SCRATCH}/names`, fs.readdirSync(path).join('\n'));
  const bb = new Timed(['bb'], path);
  await bb.timeUntil(inOrder(top));
  const keystroke = async () => {
    bb.type('\x1b[27u/');
    await bb.rest(100);
    // Every name holds a t, which makes the most work.
    bb.type('t');
    return bb.timeUntil((text) => /\/t +100000 of/.test(text));
  };
  const fzf = () => {
    const start = performance.now();
    execSync('exec fzf --filter t <names >/dev/null', { cwd: SCRATCH, env: ENV });
    return performance.now() - start;
  };
  report(
    'Filter keystroke, 100,000 files',
    await inTurn({ bb: keystroke, 'fzf --filter': fzf }, 15),
    ['fzf --filter'],
  );
  await bb.close();
}
