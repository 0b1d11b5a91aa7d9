// An esbuild plug-in. Left alone, esbuild requires one of Node's modules again for each file that
// imports it, and for a default import copies all its exports: milliseconds of every start.
import { createRequire, isBuiltin } from 'node:module';

const require = createRequire(import.meta.url);
const namespace = 'builtin';

function moduleFor(name) {
  // Requiring it would run the getters of all that it has.
  if (name === 'node:process') return 'export default process;';
  const names = Object.keys(require(name)).filter((key) => key !== 'default');
  return [
    `const loaded = /* @__PURE__ */ (() => require('${name}'))();`,
    'export default loaded;',
    ...names.map((key) => `const $${key} = /* @__PURE__ */ (() => loaded.${key})();`),
    `export { ${names.map((key) => `$${key} as ${key}`).join(', ')} };`,
  ].join('\n');
}

export const sharedBuiltins = {
  name: 'shared-builtins',
  setup(build) {
    build.onResolve({ filter: /^node:/ }, ({ path, kind }) =>
      kind === 'import-statement' && isBuiltin(path) ? { path, namespace } : undefined,
    );
    build.onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: moduleFor(path) }));
  },
};
