import { isUtf8 } from 'node:buffer';
import { constants } from 'node:fs';
import { type Entry, fromFdPromise, getFileNameLowLevel } from 'yauzl';
import { decode } from '../base/bytes.js';
import { loadModule } from '../bytecode/bundles.js';
import type * as Detector from '../encodings/detector.js';
import { decoderFor } from '../encodings/encoding.js';
import type { ArchiveEntry } from './entry.js';

const UNIX = 3;
const UTF_8_FLAG = 0x800;
const UNICODE_PATH_FIELD = 0x7075;
/** One name is too short to tell an encoding by. */
const NAMES_READ_AHEAD = 500;

const isFromUnix = (entry: Entry): boolean => entry.versionMadeBy >> 8 === UNIX;

const declaresName = ({ generalPurposeBitFlag, extraFields }: Entry): boolean =>
  (generalPurposeBitFlag & UTF_8_FLAG) !== 0 ||
  extraFields.some(({ id }) => id === UNICODE_PATH_FIELD);

/** macOS writes UTF-8 without saying so; Windows writes the code page of its language. */
const hasLegacyName = (entry: Entry): boolean => !declaresName(entry) && !isUtf8(entry.fileNameRaw);

type NameDecoder = (entry: Entry) => string;

const standardName: NameDecoder = (entry) =>
  getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, true);

function legacyDecoderFor(entries: readonly Entry[]): NameDecoder {
  const names = Buffer.concat(entries.flatMap(({ fileNameRaw }) => [fileNameRaw, Buffer.of(10)]));
  const encoding = loadModule<typeof Detector>('encoding-detector').detectNameEncoding(names);
  if (!encoding)
    return (entry) => (isFromUnix(entry) ? decode(entry.fileNameRaw) : standardName(entry));
  const decodeName = decoderFor(encoding);
  return (entry) => decodeName(entry.fileNameRaw);
}

function describe(entry: Entry, given: string): ArchiveEntry {
  const name = isFromUnix(entry) ? given : given.replaceAll('\\', '/');
  const type = isFromUnix(entry) ? (entry.externalFileAttributes >>> 16) & constants.S_IFMT : 0;
  const isFolder = name.endsWith('/') || type === constants.S_IFDIR;
  const kind = isFolder ? 'folder' : type === constants.S_IFLNK ? 'link' : 'file';
  return { name, kind, size: entry.uncompressedSize, isEncrypted: entry.isEncrypted() };
}

/** Reads only the directory at the end of the file. */
export async function* zipEntries(fd: number): AsyncGenerator<ArchiveEntry> {
  // yauzl's own decoding would refuse the whole archive for one unsafe name.
  const zip = await fromFdPromise(fd, { autoClose: false, decodeStrings: false });
  const held: Entry[] = [];
  let legacyName: NameDecoder | undefined;
  const release = (): ArchiveEntry[] => {
    const legacy = held.filter(hasLegacyName);
    if (legacy.length > 0) legacyName ??= legacyDecoderFor(legacy);
    return held.splice(0).map((entry) => {
      if (declaresName(entry)) return describe(entry, standardName(entry));
      return describe(entry, hasLegacyName(entry) ? legacyName!(entry) : decode(entry.fileNameRaw));
    });
  };
  for await (const entry of zip.eachEntry()) {
    if (held.push(entry) === NAMES_READ_AHEAD) yield* release();
  }
  yield* release();
}
