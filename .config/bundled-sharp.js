// An esbuild plug-in for `require('sharp/bundled')`. Loading sharp's own files, and finding its addon
// as it does, takes longer than decoding a photo. This is its JavaScript with a shorter way to the
// addon, and it throws where that is not in the usual place. The version is pinned.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const SHARP = resolve('node_modules/sharp');
const namespace = 'bundled-sharp';

function standIns() {
  const { version } = JSON.parse(readFileSync(`${SHARP}/package.json`, 'utf8'));
  const addon = "require('./src/pictures/sharp-addon.ts')";
  return {
    './sharp.cjs': `module.exports = ${addon}.loadAddon('${version}');`,
    './libvips.cjs': `exports.runtimePlatformArch = () => ${addon}.PLATFORM;`,
    '../package.json': `exports.version = '${version}';`,
    // With musl, that addon does not load.
    'detect-libc': `exports.GLIBC = 'glibc'; exports.MUSL = 'musl';
      exports.familySync = () => (process.platform === 'linux' ? 'glibc' : null);`,
  };
}

export const bundledSharp = {
  name: namespace,
  setup(build) {
    const isInstalled = existsSync(SHARP);
    const sources = isInstalled ? standIns() : { 'sharp/bundled': 'throw new Error();' };
    build.onResolve({ filter: /^sharp\/bundled$/ }, ({ path }) =>
      isInstalled ? { path: `${SHARP}/dist/index.cjs` } : { path, namespace },
    );
    build.onResolve({ filter: /./ }, ({ path, importer }) => {
      if (!importer.includes('/node_modules/sharp/')) return undefined;
      if (path.startsWith('@img/sharp-')) return { path, external: true };
      return path in sources ? { path, namespace } : undefined;
    });
    build.onLoad({ filter: /./, namespace }, ({ path }) => ({
      contents: sources[path],
      resolveDir: '.',
    }));
  },
};
