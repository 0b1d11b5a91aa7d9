import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

function wrapBundle(source: string): string {
  return `(function (module, require, __dirname) {${source}\n})`;
}

/**
 * Loads `dist/<name>.bundle.cjs` with the bytecode that the build saved beside it, which spares
 * parsing. Another version of Node rejects the bytecode and compiles the source.
 */
export function loadBundle<Exports>(name: string): Exports {
  const filename = `${__dirname}/${name}.bundle.cjs`;
  let cachedData: Buffer | undefined;
  try {
    cachedData = readFileSync(`${__dirname}/${name}.bytecode`);
  } catch {
    // Only slower.
  }
  const script = new Script(wrapBundle(readFileSync(filename, 'utf8')), { filename, cachedData });
  const loaded = { exports: {} };
  (script.runInThisContext() as (...context: unknown[]) => void)(loaded, require, __dirname);
  return loaded.exports as Exports;
}

/** Loads `dist/<name>.cjs` in the usual way, for code that needs `import()`. */
export function loadModule<Exports>(name: string): Exports {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the path is not the bundler's to follow
  return require(`${__dirname}/${name}.cjs`) as Exports;
}
