import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { UserError } from '../base/errors.js';
import type { Scope } from '../base/scope.js';
import type { Environment } from '../system/launch.js';
import { spawn } from '../system/spawn.js';
import type { ArchiveFormat } from './format.js';

const CHUNK_BYTES = 1 << 20;
const NOT_FOUND = 127;

/** macOS ships no xz, but its tar reads that, and can write it out again as a plain tar. */
const DECOMPRESS = `command -v "$0" >/dev/null && exec "$0" -dc
case $(bsdtar --version) in *"$1"*) exec bsdtar -cf - --format gnutar @- ;; esac
exit ${NOT_FOUND}`;

/** What its version names, if it was built to read each. */
const BSDTAR_LIBRARIES = { bzip2: 'bz2lib', xz: 'liblzma', zstd: 'libzstd' };

export interface TarSource {
  stream: Readable;
  /** Once the stream has ended: rejects if the program behind it failed. */
  check(): Promise<void>;
}

/** The plain tar in a file. Node 20 has only gzip, so the others take the system's programs. */
export function tarIn(
  fd: number,
  format: Exclude<ArchiveFormat, 'zip'>,
  env: Environment,
  scope: Scope,
): TarSource {
  if (format === 'tar' || format === 'gzip') {
    const file = createReadStream('', { fd, autoClose: false, highWaterMark: CHUNK_BYTES });
    const stream = format === 'tar' ? file : file.pipe(createGunzip({ chunkSize: CHUNK_BYTES }));
    if (stream !== file) file.on('error', (error) => stream.destroy(error));
    scope.defer(() => file.unpipe().pause());
    return { stream, check: async () => undefined };
  }
  const child = spawn(['/bin/sh', '-c', DECOMPRESS, format, BSDTAR_LIBRARIES[format]], {
    env,
    stdio: [fd, 'pipe', 'ignore'],
  });
  scope.defer(() => {
    child.signal('SIGKILL');
    child.stdout!.destroy();
  });
  return {
    stream: child.stdout!,
    async check() {
      const status = await child.nextOutcome();
      if (status === NOT_FOUND) throw new UserError(`install ${format} to read this archive`);
      if (status !== 0) throw new Error(`${format} failed`);
    },
  };
}
