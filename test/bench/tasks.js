import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { ENV, median, report, samplesOf, SCRATCH, Timed } from './harness.js';

const FOLDER = `${SCRATCH}/tasks`;
const fsCommand = (...args) => execFileSync('bb', ['fs', ...args], { cwd: FOLDER, env: ENV });

/** Only the keys that are pressed while the copy runs count. */
async function echoes(bb, isCopying) {
  const isOver = () => fs.existsSync(`${FOLDER}/to/large`);
  if (isCopying) {
    bb.type('P');
    await bb.timeUntil((text) => text.includes('Copying'));
  }
  const times = [];
  for (let count = 1; count <= 60; count++) {
    await bb.rest(20);
    bb.type(count % 2 ? 'j' : 'k');
    const time = await bb.timeUntil((text) => text.search(`❯.*file-${count % 2}`) >= 0);
    if (!isOver()) times.push(time);
  }
  fsCommand('tasks', '--wait');
  fsCommand('tasks', '--clear');
  fs.rmSync(`${FOLDER}/to/large`, { force: true });
  await bb.rest(300);
  return times;
}

export async function copyEcho() {
  fs.rmSync(FOLDER, { recursive: true, force: true });
  fs.mkdirSync(`${FOLDER}/to`, { recursive: true });
  try {
    for (let count = 0; count < 20; count++) fs.writeFileSync(`${FOLDER}/to/file-${count}`, '');
    const block = randomBytes(16 << 20);
    for (let count = 0; count < 128; count++) fs.appendFileSync(`${FOLDER}/large`, block);
    fsCommand('yank', 'large');
    const bb = new Timed(['bb'], `${FOLDER}/to`);
    await bb.timeUntil((text) => text.includes('1 to copy'));
    const contenders = { busy: () => echoes(bb, true), idle: () => echoes(bb, false) };
    const { busy, idle } = await samplesOf(contenders, 3);
    if (busy.flat().length === 0) throw new Error('this disk copies at once');
    const medians = { busy: median(busy.flat()), idle: median(idle.flat()) };
    report("A key's echo during a copy of 2 GiB", medians, ['idle']);
  } finally {
    fs.rmSync(FOLDER, { recursive: true });
  }
}
