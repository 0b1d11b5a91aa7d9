import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { SPECS } from '../../commands/index.js';
import { Bindings, type Section } from '../engine/bindings.js';
import { spawnAndWait } from '../system/spawn.js';
import { completions } from './completions.js';
import { manPages } from './pages.js';

function defaultKeys(root: string): Section[] {
  const folder = mkdtempSync(`${tmpdir()}/bb-`);
  try {
    const BBCMD = `${folder}/commands`;
    const { status } = spawnAndWait([`${root}/helpers/bbkeys`], { env: { ...process.env, BBCMD } });
    if (status !== 0) throw new Error('bbkeys failed');
    const bindings = new Bindings();
    for (const record of readFileSync(BBCMD, 'utf8').split('\0').slice(0, -1)) {
      bindings.bind(record.slice('bind:'.length));
    }
    return bindings.sections;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Every checked-in file that is made from the specs and the command table, by path. */
export function generatedFiles(root: string): Record<string, string> {
  return { ...manPages(defaultKeys(root)), ...completions(SPECS) };
}
