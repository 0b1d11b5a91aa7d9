import fs from 'node:fs';
import { chunksOf, decompressed } from '../archives/compression.js';
import type { Chunks, PackedEntry } from '../archives/entry.js';
import { archiveFormatOf, type Compression } from '../archives/format.js';
import { SEVEN_ZIP, sevenZipEntries } from '../archives/seven-zip.js';
import { Tool } from '../archives/tool.js';
import { UserError } from '../base/errors.js';
import { nameOf } from '../base/paths.js';
import { ENCRYPTED } from './failures.js';
import { counting, type Job, waitFor } from './job.js';
import { libraries } from './libraries.js';
import { type Format, formatNamedBy, stemOf } from './names.js';
import { extractTar, extractWithLibrary } from './tar-extraction.js';
import { belowRoot, Unpacker } from './unpacker.js';

const START_BYTES = 512;
/** Finder's zips keep attributes here, beside the one folder that was packed. */
const FINDER_DATA = /^__MACOSX(?:\/|$)/;

/** While it converts, bsdtar lets a wrong checksum pass. So a second one reads along. */
const AS_TAR = `bsdtar -xOf "$1" >/dev/null &
bsdtar -cf - --format pax "@$1"
converted=$?
wait $! && exit $converted`;

export interface Archive {
  path: string;
  fd: number;
  status: fs.Stats;
}

/** The contents decide. A zip may have a program in front of it, and then only its name tells. */
function formatOf({ fd, path }: Archive): Format {
  const [start = Buffer.alloc(0)] = chunksOf(fd, 0, START_BYTES);
  if (start.length === 0) throw new UserError('it is empty');
  const format = archiveFormatOf(start, path);
  if (format) return format;
  const text = start.toString('latin1');
  if (text.startsWith("7z\xbc\xaf'\x1c")) return '7z';
  if (text.startsWith('Rar!\x1a\x07')) return 'rar';
  if (formatNamedBy(path) === 'zip' && /^(?:MZ|#!|PK)/.test(text)) return 'zip';
  throw new UserError('it is not a zip, tar, 7z or rar archive');
}

/** For an archive with a directory, so that most refusals come before the first write. */
async function unpackListed(
  entries: readonly PackedEntry[],
  { status }: Archive,
  root: string,
  job: Job,
): Promise<string[]> {
  const { progress, room } = job;
  if (entries.some(({ isEncrypted }) => isEncrypted)) throw new UserError(ENCRYPTED);
  for (const { name } of entries) belowRoot(name);
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  room.need(total);
  const share = status.size / total;
  const unpacker = new Unpacker(root, job, (bytes) => (progress.bytes += bytes * share));
  for (const entry of entries) {
    await unpacker.add(entry);
    await progress.checkpoint();
  }
  await unpacker.finish();
  return unpacker.leftOut;
}

/** 7z, rar, and the zips that only those programs can decode. */
async function unpackWithTool(
  archive: Archive,
  format: Format,
  root: string,
  job: Job,
): Promise<string[]> {
  const works = (script: string, ...args: string[]): Promise<boolean> =>
    new Tool(`exec >/dev/null; ${script}`, args, job).finish().then(
      () => true,
      () => false,
    );
  const [hasSevenZip, hasBsdtar] = await Promise.all([works(SEVEN_ZIP), works('bsdtar --version')]);
  // Distributions ship 7-Zip without its decoder for rar.
  if (hasSevenZip && !(hasBsdtar && format === 'rar')) {
    const { entries, finish } = await waitFor(sevenZipEntries(archive.path, job), job);
    const leftOut = await unpackListed(entries, archive, root, job);
    await waitFor(finish(), job);
    return leftOut;
  }
  if (!hasBsdtar) throw new UserError(`install 7z or bsdtar to read this ${format} archive`);
  const again = (): Chunks => new Tool(AS_TAR, [archive.path], job).output();
  const chunks = counting(again(), job.progress);
  // bsdtar would not give its mode to a folder that comes after its contents, as in a 7z.
  return extractWithLibrary({ chunks, again, packedBytes: archive.status.size }, root, job);
}

async function unpackZip(archive: Archive, root: string, job: Job): Promise<string[]> {
  const entries: PackedEntry[] = [];
  for await (const entry of libraries().zipEntries(archive.fd)) {
    if (!FINDER_DATA.test(entry.name)) entries.push(entry);
    await job.progress.checkpoint();
  }
  return entries.every(({ contents, isEncrypted }) => contents ?? isEncrypted)
    ? unpackListed(entries, archive, root, job)
    : unpackWithTool(archive, 'zip', root, job);
}

/** The first bytes of a stream, and the whole of it. */
async function peek(chunks: Chunks): Promise<[start: Buffer, whole: Chunks]> {
  const rest = (async function* () {
    yield* chunks;
  })();
  let start: Buffer = Buffer.alloc(0);
  for (let next; start.length < START_BYTES && !(next = await rest.next()).done;)
    start = Buffer.concat([start, next.value]);
  const whole = (async function* () {
    yield start;
    yield* rest;
  })();
  return [start, whole];
}

/** A tar, or one compressed file such as `notes.txt.gz`. */
async function unpackStream(
  { fd, path, status }: Archive,
  format: 'tar' | Compression,
  root: string,
  job: Job,
): Promise<string[]> {
  if (format === 'tar') job.room.need(status.size);
  const input = counting(chunksOf(fd), job.progress);
  const [start, chunks] = await peek(decompressed(input, format, job));
  if (format === 'tar' || formatNamedBy(path) || archiveFormatOf(start, '') === 'tar') {
    const again = (): Chunks => decompressed(chunksOf(fd), format, job);
    return extractTar({ chunks, again, packedBytes: status.size }, root, job);
  }
  const { size, mode, mtime: modified } = status;
  const name = stemOf(nameOf(path));
  await new Unpacker(root, job).add({
    name,
    kind: 'file',
    size,
    mode,
    modified,
    contents: () => chunks,
  });
  return [];
}

/** Fills the empty folder `root`. Returns the names of the devices and pipes that it left out. */
export function unpack(archive: Archive, root: string, job: Job): Promise<string[]> {
  const format = formatOf(archive);
  if (format === 'zip') return unpackZip(archive, root, job);
  if (format === '7z' || format === 'rar') return unpackWithTool(archive, format, root, job);
  return unpackStream(archive, format, root, job);
}
