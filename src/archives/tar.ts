import { extract, type Header } from 'tar-stream';
import { decode } from '../base/bytes.js';
import type { TarSource } from './decompression.js';
import type { ArchiveEntry } from './entry.js';

const KINDS: Partial<Record<Header['type'], ArchiveEntry['kind']>> = {
  directory: 'folder',
  symlink: 'link',
  link: 'hard link',
  fifo: 'special',
  'block-device': 'special',
  'character-device': 'special',
};

/** Latin-1 carries a name's bytes whole. A pax header's names are UTF-8 whatever this says. */
const OPTIONS = { filenameEncoding: 'latin1', allowUnknownFormat: true };
const bytesOf = (name: string): string => decode(Buffer.from(name, 'latin1'));

function describe({ name, type, size, linkname, pax }: Header): ArchiveEntry {
  const extended = (pax ?? {}) as Partial<Record<string, string>>;
  return {
    name: extended['GNU.sparse.name'] ?? extended.path ?? bytesOf(name),
    kind: KINDS[type] ?? 'file',
    size: Number(extended['GNU.sparse.realsize'] ?? size),
    target: linkname ? (extended.linkpath ?? bytesOf(linkname)) : undefined,
  };
}

/** A tar has no directory, so this reads through all that comes before an entry. */
export async function* tarEntries({ stream, check }: TarSource): AsyncGenerator<ArchiveEntry> {
  const reader = extract(OPTIONS as Parameters<typeof extract>[0]);
  stream.on('error', (error) => reader.destroy(error));
  stream.pipe(reader as unknown as NodeJS.WritableStream);
  for await (const contents of reader) {
    // The reader reports the same error.
    contents.on('error', () => undefined);
    yield describe(contents.header);
    contents.resume();
  }
  await check();
}
