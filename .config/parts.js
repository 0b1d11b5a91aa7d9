// Builds a bundle in two parts, so that a start need not load what only later work uses. The source
// imports as usual: the first use of a late module loads the rest. src/bytecode/bundles.ts joins them.
import { readFileSync, writeFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { build } from 'esbuild';

export const WRAPPER = ['(function (module, require, __dirname, parts) {', '})'];

/** For each module, the names that it exports and what the rest calls them. */
async function exportsOf(modules) {
  const options = {
    metafile: true,
    write: false,
    format: 'esm',
    outdir: 'dist',
    logLevel: 'error',
  };
  const { metafile } = await build({ ...options, entryPoints: modules });
  return new Map(
    Object.values(metafile.outputs).map(({ entryPoint, exports }, at) => [
      entryPoint,
      exports.map((name) => [name, `${name}${at}`]),
    ]),
  );
}

/** Gives the modules for which `isEarly` holds a stand-in for each late one. */
function standIns(entry, late, isEarly) {
  const sources = {
    first: `import * as entry from './${entry}'; parts.entry = entry;`,
    // It imports the first, so that esbuild puts all of that in one shared chunk.
    rest: [...late].reduce(
      (text, [path, names]) =>
        `${text}export { ${names.map((pair) => pair.join(' as '))} } from './${path}';`,
      "import 'part:first';",
    ),
  };
  return {
    name: 'stand-ins',
    setup(build) {
      build.onResolve({ filter: /^part:/ }, ({ path }) => ({
        path: path.slice('part:'.length),
        namespace: 'part',
      }));
      build.onLoad({ filter: /./, namespace: 'part' }, ({ path }) => ({
        contents: sources[path],
        resolveDir: '.',
      }));
      build.onResolve({ filter: /^\..*\.js$/ }, ({ path, importer, resolveDir }) => {
        const target = relative('.', resolve(resolveDir, path)).replace(/js$/, 'ts');
        const isStoodIn = late.has(target) && isEarly(relative('.', importer));
        return isStoodIn ? { path: target, namespace: 'late' } : undefined;
      });
      build.onLoad({ filter: /./, namespace: 'late' }, ({ path }) => {
        const source = readFileSync(path, 'utf8');
        // A function can be put in a table without being loaded.
        const member = ([name, alias]) =>
          source.includes(`function ${name}(`)
            ? `${name}: (...args) => parts.rest().${alias}(...args)`
            : `get ${name}() { return parts.rest().${alias}; }`;
        return { contents: `module.exports = { ${late.get(path).map(member)} };` };
      });
    },
  };
}

/** Turns a chunk's one `import` and one `export` into reads and writes of `parts`. */
function asScript(chunk, exportsTo) {
  const fields = (list, template) => list.replace(/([\w$]+)\s+as\s+([\w$]+)/g, template);
  const script = chunk
    .replace(
      /^import\s*\{([^}]*)\}\s*from\s*"[^"]*";/,
      (_, list) => `const{${fields(list, '$1:$2')}}=parts.shared;`,
    )
    .replace(/export\s*\{([^}]*)\};\s*$/, (_, list) => `${exportsTo}={${fields(list, '$2:$1')}};`);
  return `${WRAPPER[0]}"use strict";${script}\n${WRAPPER[1]}`;
}

/** `bundle` is esbuild with the project's settings, and takes more plug-ins. */
export async function bundleInParts(bundle, name, entry, lateModules) {
  const late = await exportsOf(lateModules);
  const run = (entryPoints, isEarly) =>
    bundle({ entryPoints, format: 'esm', splitting: true, outdir: 'dist', write: false }, [
      standIns(entry, late, isEarly),
    ]);
  const { inputs } = (await run({ first: 'part:first' }, () => true)).metafile;
  const both = { first: 'part:first', rest: 'part:rest' };
  const { outputFiles } = await run(both, (importer) => importer in inputs);
  const textOf = (pattern) => outputFiles.find(({ path }) => pattern.test(path)).text;
  writeFileSync(`dist/${name}.bundle.cjs`, asScript(textOf(/chunk-\w+\.js$/), 'parts.shared'));
  writeFileSync(`dist/${name}_rest.bundle.cjs`, asScript(textOf(/rest\.js$/), 'module.exports'));
}
