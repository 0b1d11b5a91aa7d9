import { closeSync, openSync } from 'node:fs';
import { underUsualFlags } from '../system/optimiser.js';
import { compileQuickly } from './cache.js';
import type * as Saving from './saving.js';
import { type Bundle, bundleFile, BUNDLES, readBundle } from './format.js';

/** Statuses from here up mean a signal or a cancellation, when nobody wants to wait. */
const INTERRUPTED = 128;

/** At exit it delays no frame and no key, and leaves no process behind. */
function saveBytecodeAtExit(bundle: Bundle): void {
  process.once('exit', (status) => {
    try {
      if (status >= INTERRUPTED) return;
      const { saveCachedBytecode } = loadModule<typeof Saving>('bytecode-saving');
      underUsualFlags(() => saveCachedBytecode(bundle));
    } catch {
      // The next start is only slower.
    }
  });
}

/** What the two parts of a bundle know of each other. `.config/parts.js` makes them. */
interface Parts {
  entry?: unknown;
  rest(): unknown;
}

function run(bundle: Bundle, parts?: Parts): unknown {
  const { script, origin } = underUsualFlags(() => compileQuickly(bundle));
  if (origin === 'none') saveBytecodeAtExit(bundle);
  const loaded = { exports: {} };
  (script.runInThisContext() as (...context: unknown[]) => void)(loaded, require, __dirname, parts);
  return loaded.exports;
}

/**
 * Loads `dist/<name>.bundle.cjs`, from bytecode if there is any for this Node, which spares parsing.
 * If it has a rest, that can wait for its first use.
 */
export function loadBundle<Exports>(name: string, rest: 'now' | 'when used' = 'now'): Exports {
  const restName = `${name}_rest`;
  if (!BUNDLES.includes(restName)) return run(readBundle(name)) as Exports;
  // Opened now, since the rest of another version would not fit, and bb may be upgraded meanwhile.
  const fd = openSync(bundleFile(restName), 'r');
  const parts: Parts = {
    rest() {
      const loaded = run(readBundle(restName, fd), parts);
      closeSync(fd);
      parts.rest = () => loaded;
      return loaded;
    },
  };
  run(readBundle(name), parts);
  if (rest === 'now') parts.rest();
  return parts.entry as Exports;
}

/** Loads `dist/<name>.cjs` in the usual way, for code that needs `import()`. */
export function loadModule<Exports>(name: string): Exports {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the path is not the bundler's to follow
  return require(`${__dirname}/${name}.cjs`) as Exports;
}
