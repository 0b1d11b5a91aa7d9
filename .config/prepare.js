// npm runs this after `npm ci`, before packing, and on the clone that it makes for a git URL.
import { execSync } from 'node:child_process';
import fs from 'node:fs';

function install(folder, flags) {
  execSync(`npm ci --global=false --prefix=. --ignore-scripts ${flags}`, {
    cwd: folder,
    stdio: 'inherit',
  });
}

// For `npm install -g <git URL>`, npm prepares its clone with a nested `npm install` that inherits
// the -g. That puts a link to the temporary clone where the outer npm has begun to unpack, and so
// wipes the dependencies. The outer npm then runs this script, which puts folder and dependencies back.
function mendGlobalInstall() {
  const target = `${process.env.npm_config_global_prefix}/lib/node_modules/${process.env.npm_package_name}`;
  const isLink = fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || !fs.existsSync(target) || fs.realpathSync(target) !== process.cwd()) return;
  fs.unlinkSync(target);
  fs.mkdirSync(target);
  const manifests = ['package.json', 'package-lock.json'];
  for (const name of manifests) fs.copyFileSync(name, `${target}/${name}`);
  install(target, '--omit=dev');
  for (const name of manifests) fs.unlinkSync(`${target}/${name}`);
}

const isNpmsClone = /_cacache\/tmp\/git-clone[^/]*$/.test(process.cwd());
const isNestedInstall = isNpmsClone && process.env._PACOTE_NO_PREPARE_ !== undefined;

if (!isNestedInstall) {
  if (isNpmsClone) mendGlobalInstall();
  if (!fs.existsSync('node_modules/esbuild')) install('.', '--include=dev');
  await import('./build.js');
}
