// npm run bench [-- name...]: bb beside its peers, as rows of a Markdown table.
// Each other file here is a topic, and each function that it exports is a measure.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { closeAll, prepare } from './harness.js';

/** The programs to compare with, and their Debian packages. */
const PEERS = {
  nnn: 'nnn',
  lf: 'lf',
  vifm: 'vifm',
  fzf: 'fzf',
  zsh: 'zsh',
  fish: 'fish',
  zoxide: 'zoxide',
  fdfind: 'fd-find',
  rg: 'ripgrep',
  chafa: 'chafa',
};

function fail(message) {
  console.error(`bench: ${message}`);
  process.exit(1);
}

const measures = [];
for (const file of readdirSync(new URL('.', import.meta.url)).sort()) {
  if (!file.endsWith('.js') || ['index.js', 'harness.js'].includes(file)) continue;
  for (const [name, run] of Object.entries(await import(`./${file}`)))
    measures.push({ topic: file.replace('.js', ''), name, run });
}

function named(wanted) {
  const found = measures.filter(({ topic, name }) => wanted === topic || wanted === name);
  if (found.length > 0) return found;
  const known = measures.map(({ topic, name }, at) =>
    topic === measures[at - 1]?.topic ? ` ${name}` : `\n  ${topic}: ${name}`,
  );
  return fail(`no topic or measure '${wanted}'; there are:${known.join('')}`);
}

const wanted = process.argv.length > 2 ? process.argv.slice(2).flatMap(named) : measures;
const missing = Object.entries(PEERS).flatMap(([program, debianPackage]) =>
  spawnSync('sh', ['-c', `command -v ${program}`]).status === 0 ? [] : debianPackage,
);
if (missing.length > 0) fail(`install the peers first: sudo apt-get install ${missing.join(' ')}`);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
console.log('| Measure | Medians | Ratio |\n| --- | --- | --- |');
for (const { name, run } of wanted) {
  prepare();
  try {
    await run();
  } catch (error) {
    // The other figures are still worth having.
    console.error(`bench: ${name}: ${error.message}`);
    process.exitCode = 1;
  }
  await closeAll();
}
