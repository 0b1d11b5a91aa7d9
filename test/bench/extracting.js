import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { ENV, randomNames, report, ROOT, samplesOf, SCRATCH, summarise } from './harness.js';

const FOLDER = `${SCRATCH}/extracting`;
const TARGET = `${FOLDER}/target`;

const run = ([program, ...args], cwd = FOLDER) =>
  execFileSync(program, args, { cwd, env: ENV, stdio: ['ignore', 'ignore', 'inherit'] });

/** From start to exit, with the archive cached and nothing else waiting to be written. */
function timeOf(command) {
  fs.rmSync(TARGET, { recursive: true, force: true });
  fs.mkdirSync(TARGET);
  run(['sync']);
  const start = performance.now();
  run(command, TARGET);
  return performance.now() - start;
}

async function compare(title, name, source, from = FOLDER) {
  run(['tar', '-caf', name, '-C', from, source]);
  const contenders = {
    bb: () => timeOf(['bb', 'fs', 'extract', `../${name}`]),
    tar: () => timeOf(['tar', '-xf', `../${name}`]),
  };
  report(title, summarise(await samplesOf(contenders, 9)), ['tar']);
}

export async function extract() {
  fs.rmSync(FOLDER, { recursive: true, force: true });
  try {
    randomNames(10_000).forEach((name, index) => {
      const folder = `${FOLDER}/small/${index % 200}`;
      fs.mkdirSync(folder, { recursive: true });
      fs.writeFileSync(`${folder}/${name}`, randomBytes((index * 37) % 4096).toString('hex'));
    });
    await compare('Extract a .tar.gz of 10,000 small files', 'small.tar.gz', 'small');
    await compare('Extract a .tar of 10,000 small files', 'small.tar', 'small');
    await compare("Extract a .tar.gz of bb's node_modules", 'real.tar.gz', 'node_modules', ROOT);
    const block = randomBytes(16 << 20);
    for (let count = 0; count < 32; count++) fs.appendFileSync(`${FOLDER}/large`, block);
    await compare('Extract a .tar of one 512 MiB file', 'large.tar', 'large');
  } finally {
    fs.rmSync(FOLDER, { recursive: true, force: true });
  }
}
