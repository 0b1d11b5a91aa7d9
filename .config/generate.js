// Rewrites the man pages and the completions. A test fails while they are stale.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { build } from 'esbuild';

const outfile = 'node_modules/.cache/bb/generate.cjs';
await build({
  entryPoints: ['src/manual/generate.ts'],
  outfile,
  bundle: true,
  platform: 'node',
  external: ['@oclif/core', 'koffi', 'globby'],
});
const { generatedFiles } = await import(`../${outfile}`);
for (const [path, text] of Object.entries(generatedFiles('.'))) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
