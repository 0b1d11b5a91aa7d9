import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { ENV, randomNames, report, samplesOf, SCRATCH, summarise } from './harness.js';

const FOLDER = `${SCRATCH}/copying`;
const TARGET = `${FOLDER}/target`;
const MEBIBYTE = 1 << 20;

/** From start to exit, with the source cached and nothing else waiting to be written. */
function timeOf([program, ...args]) {
  fs.rmSync(TARGET, { recursive: true, force: true });
  fs.mkdirSync(TARGET);
  execFileSync('sync');
  const start = performance.now();
  execFileSync(program, args, { cwd: FOLDER, env: ENV, stdio: ['ignore', 'ignore', 'inherit'] });
  return performance.now() - start;
}

async function compare(title, paths, count) {
  const contenders = {
    bb: () => timeOf(['bb', 'fs', 'copy', '--to', TARGET, ...paths]),
    'cp -a': () => timeOf(['cp', '-a', ...paths, TARGET]),
  };
  const samples = await samplesOf(contenders, count);
  report(title, summarise(samples), ['cp -a']);
  // Writing times scatter widely, and what disturbs them only ever adds.
  report(
    'The fastest of those',
    summarise(samples, (times) => Math.min(...times)),
    ['cp -a'],
  );
}

async function inScratchFolder(measure) {
  fs.rmSync(FOLDER, { recursive: true, force: true });
  fs.mkdirSync(`${FOLDER}/small`, { recursive: true });
  try {
    await measure();
  } finally {
    fs.rmSync(FOLDER, { recursive: true });
  }
}

export const copyLarge = () =>
  inScratchFolder(async () => {
    const block = randomBytes(16 * MEBIBYTE);
    for (const size of [1, 2]) {
      for (let count = 0; count < 64; count++) fs.appendFileSync(`${FOLDER}/large`, block);
      await compare(`Copy one file of ${size} GiB`, ['large'], 15);
    }
  });

export const copySmall = () =>
  inScratchFolder(async () => {
    const paths = randomNames(10_000).map((name) => `small/${name}`);
    paths.forEach((path, index) =>
      fs.writeFileSync(`${FOLDER}/${path}`, randomBytes(1 + ((index * 37) % 8192))),
    );
    await compare('Copy a folder of 10,000 small files', ['small'], 15);
    await compare('Copy 10,000 small files, each named', paths, 15);
  });
