import { readSync } from 'node:fs';
import { pipeline } from 'node:stream';
import type * as Zlib from 'node:zlib';
import type { Chunks } from './entry.js';
import type { Compression } from './format.js';
import { NOT_FOUND, Tool, type Workshop } from './tool.js';

const CHUNK_BYTES = 1 << 18;

/** macOS ships no xz, but its gzip reads that, and bsdtar can turn one tar into another. */
const DECOMPRESS = `command -v "$1" >/dev/null && exec "$1" -dc
case $1:$(gzip --version 2>&1) in xz:Apple*) exec gzip -dc ;; esac
case $(bsdtar --version) in *"$2"*) exec bsdtar -cf - --format pax @- ;; esac
exit ${NOT_FOUND}`;
const COMPRESS = `command -v "$1" >/dev/null && exec "$1" -c
case $(bsdtar --version) in *"$2"*) exec bsdtar -cf - -b 1 "--$1" --format pax @- ;; esac
exit ${NOT_FOUND}`;

/** What its version names, if it was built with each. */
const BSDTAR_LIBRARIES = { bzip2: 'bz2lib', xz: 'liblzma', zstd: 'libzstd' };

/** An open file, or the part of it from `start` to `end`. */
export function* chunksOf(fd: number, start = 0, end = Infinity): Generator<Buffer> {
  for (let at = start; at < end;) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - at));
    const length = readSync(fd, chunk, 0, chunk.length, at);
    if (length === 0) return;
    at += length;
    yield chunk.subarray(0, length);
  }
}

/** Through one of zlib's streams, which work on another thread. */
export async function* throughZlib(
  input: Chunks,
  create: 'createGzip' | 'createGunzip' | 'createInflateRaw',
): AsyncGenerator<Buffer> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a copy should not wait for it
  const stream = (require('node:zlib') as typeof Zlib)[create]({ chunkSize: 4 * CHUNK_BYTES });
  // Reading the stream throws the same error.
  pipeline(input, stream, () => undefined);
  yield* stream;
}

/** Node 20 has only gzip, so the others take the system's programs. */
export function decompressed(input: Chunks, format: 'tar' | Compression, shop: Workshop): Chunks {
  if (format === 'tar') return input;
  if (format === 'gzip') return throughZlib(input, 'createGunzip');
  const advice = `install ${format} to read this archive`;
  return new Tool(DECOMPRESS, [format, BSDTAR_LIBRARIES[format]], shop, advice).output(input);
}

export function compressed(input: Chunks, format: 'tar' | Compression, shop: Workshop): Chunks {
  if (format === 'tar') return input;
  if (format === 'gzip') return throughZlib(input, 'createGzip');
  const advice = `install ${format} to make this archive`;
  return new Tool(COMPRESS, [format, BSDTAR_LIBRARIES[format]], shop, advice).output(input);
}
