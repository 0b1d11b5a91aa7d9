import fs from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './sandbox.js';

/** Copies the built package into the sandbox, and returns the copy's path. */
export function copyPackage(box, { withKoffi = true } = {}) {
  const copy = join(box.root, 'package');
  const parts = [
    'package.json',
    'dist',
    'helpers',
    'shell',
    ...(withKoffi ? ['node_modules/@koromix'] : []),
  ];
  for (const part of parts) fs.cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  return copy;
}

/** The words that run bb as a user whom permissions bind, even if the tests run as root. */
export function unprivilegedBb(box) {
  if (process.getuid!() !== 0) return 'bb';
  const copy = copyPackage(box);
  box.run(`chown -R 65534:65534 '${box.root}'`);
  return `setpriv --reuid 65534 --regid 65534 --clear-groups '${copy}/dist/bb.cjs'`;
}
