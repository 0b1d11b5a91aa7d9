// npm run bench [-- name...]: bb beside its peers, as rows of a Markdown table.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import * as browsing from './browsing.js';
import * as copying from './copying.js';
import { prepare } from './harness.js';
import * as widgets from './widgets.js';

const MEASURES = { ...browsing, ...widgets, ...copying };
const PEERS = ['nnn', 'lf', 'vifm', 'fzf', 'zsh', 'fish'];

function fail(message) {
  console.error(`bench: ${message}`);
  process.exit(1);
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MEASURES);
const unknown = wanted.find((name) => !Object.hasOwn(MEASURES, name));
if (unknown) fail(`no measure '${unknown}'; use ${Object.keys(MEASURES).join(', ')}`);
const missing = PEERS.filter((peer) => spawnSync('sh', ['-c', `command -v ${peer}`]).status !== 0);
if (missing.length > 0) fail(`install the peers first: sudo apt-get install ${missing.join(' ')}`);

prepare();
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
console.log('| Measure | Medians | Ratio |\n| --- | --- | --- |');
for (const name of wanted) await MEASURES[name]();
