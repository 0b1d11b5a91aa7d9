import { execSync } from 'node:child_process';
import fs from 'node:fs';
import {
  BARE_NODE,
  BROWSERS,
  Desk,
  ENV,
  folderOf,
  inOrder,
  inTurn,
  mebibytes,
  report,
  saysReady,
  SCRATCH,
  summarise,
  Timed,
} from './harness.js';

/** Enough to cross the window and scroll for as long again. */
const PRESSES = 75;

const forEachBrowser = (measure) =>
  Object.fromEntries(
    Object.keys(BROWSERS).map((name) => [name, () => measure(BROWSERS[name], name)]),
  );

async function once(command, cwd, condition, after) {
  const program = new Timed(command, cwd);
  // lf can take over a minute on a million files.
  const time = await program.timeUntil(condition, 300_000);
  await after?.(program);
  await program.close();
  return time;
}

export async function small() {
  const { path, top } = folderOf(100);
  const medians = await inTurn(
    {
      ...forEachBrowser((command) => once(command, path, inOrder(top))),
      node: () => once(BARE_NODE, path, saysReady),
    },
    41,
  );
  report('Cold first frame, 100 files', medians, ['node']);
}

async function firstFrame(count, rounds, slow) {
  const { path, top } = folderOf(count);
  const peaks = Object.fromEntries(Object.keys(BROWSERS).map((name) => [name, []]));
  const measure = (command, name) =>
    once(command, path, inOrder(top), async (program) => {
      await program.rest();
      peaks[name].push(mebibytes(program.child.pid, 'VmHWM'));
    });
  const files = `${count.toLocaleString('en')} files`;
  report(`First frame, ${files}`, await inTurn(forEachBrowser(measure), rounds, slow), ['nnn']);
  report(`Peak memory, ${files}`, summarise(peaks), ['nnn', 'lf'], 'MiB');
}

export const large = () => firstFrame(100_000, 7, ['lf']);
export const huge = () => firstFrame(1_000_000, 3, ['lf', 'vifm']);

/** The browsers take turns on one pty. Each turn is a run of keys, at a quick typist's pace. */
async function keyToRedraw(count, keys, rounds) {
  const { path, top } = folderOf(count);
  const desk = await Desk.open(path);
  const times = Object.fromEntries(Object.keys(keys).map((label) => [label, {}]));
  const turn = async (command, name) => {
    await desk.start(command, inOrder(top));
    await desk.rest(count > 1000 ? 1000 : 200);
    for (const [label, key] of Object.entries(keys)) {
      for (let press = 0; press < PRESSES; press++) {
        desk.type(key);
        (times[label][name] ??= []).push(await desk.timeUntil(() => true));
        await desk.rest(12);
      }
    }
    await desk.quit();
  };
  for (let round = 0; round < rounds; round++)
    for (const name of ['bb', 'nnn', 'lf']) await turn(BROWSERS[name], name);
  for (const label of Object.keys(keys)) {
    const title = `Key to redraw, ${label}, ${count.toLocaleString('en')} files`;
    report(title, summarise(times[label]), ['lf', 'nnn']);
  }
}

export const move = () => keyToRedraw(100, { j: 'j' }, 3);
export const keys = () => keyToRedraw(100_000, { j: 'j', Space: ' ' }, 1);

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
