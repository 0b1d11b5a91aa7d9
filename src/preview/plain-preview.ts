import { close, constants, open, read } from 'node:fs';
import { isFolderKind, Kind } from '../engine/entries.js';
import { kindOfMode } from '../engine/file-system.js';
import { orderByName } from '../engine/name-order.js';
import { decode, holdsRawBytes, nativePath } from '../base/bytes.js';
import { call } from '../system/calls.js';
import { disk } from '../files/disk.js';
import { readFolder } from '../files/read-folder.js';
import { decodeUtf16 } from '../files/text.js';
import { expandTabs, printable } from '../base/printable.js';
import { formatSize } from '../base/format.js';
import type { Span } from '../ui/line.js';
import type { Theme } from '../ui/theme.js';

export interface PlainPreview {
  /** None for what no program should open. */
  kind?: 'folder' | 'text' | 'other-text' | 'binary';
  lines: Span[][];
}

export interface Pane {
  columns: number;
  rows: number;
  theme: Theme;
  showsDotfiles: boolean;
}

const MOST_BYTES = 65536;
const MOST_ENTRIES = 2000;
const LONGEST_LINE = 2048;

const SIGNATURES: readonly [start: string, name: string][] = [
  ['\x89PNG', 'PNG image'],
  ['\xff\xd8\xff', 'JPEG image'],
  ['GIF8', 'GIF image'],
  ['%PDF-', 'PDF document'],
  ['PK\x03\x04', 'Zip archive'],
  ['\x1f\x8b', 'gzip data'],
  ['\x7fELF', 'ELF binary'],
];

export const note = (text: string, { theme }: Pane): Span[] => [{ text, style: theme.faint }];

async function readStart(path: string): Promise<Buffer> {
  // Non-blocking, in case a FIFO has taken the file's place since it was looked at.
  const flags = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY;
  const fd = await call<number>(path, (done) => open(nativePath(path), flags, done));
  try {
    const bytes = Buffer.allocUnsafe(MOST_BYTES);
    return bytes.subarray(
      0,
      await call<number>(path, (done) => read(fd, bytes, 0, MOST_BYTES, 0, done)),
    );
  } finally {
    close(fd, () => undefined);
  }
}

function binaryPreview(
  bytes: Buffer,
  size: number,
  name: string | undefined,
  pane: Pane,
): PlainPreview {
  const perRow = pane.columns >= 65 ? 16 : 8;
  const lines: Span[][] = [[{ text: `${name ?? 'Binary file'}, ${formatSize(size)}` }], []];
  for (let at = 0; at < bytes.length && lines.length < pane.rows; at += perRow) {
    const row = bytes.subarray(at, at + perRow);
    const hex = row
      .toString('hex')
      .replace(/../g, '$& ')
      .padEnd(perRow * 3);
    lines.push(note(`${hex} ${row.toString('latin1').replace(/[^ -~]/g, '.')}`, pane));
  }
  return { kind: 'binary', lines };
}

function filePreview(bytes: Buffer, size: number, pane: Pane): PlainPreview {
  const utf16 = decodeUtf16(bytes);
  const start = bytes.toString('latin1', 0, 8);
  const signature = SIGNATURES.find(([magic]) => start.startsWith(magic))?.[1];
  if (utf16 === undefined && (signature || bytes.includes(0)))
    return binaryPreview(bytes, size, signature, pane);

  // The limit may have cut the last character short.
  const utf8 =
    bytes.length < MOST_BYTES ? decode(bytes) : decode(bytes).replace(/[\udc80-\udcff]{1,3}$/u, '');
  const isUtf8 = utf16 === undefined && !holdsRawBytes(utf8);
  const text = utf16 ?? (isUtf8 ? utf8.replace(/^\ufeff/, '') : bytes.toString('latin1'));
  const lines = text
    .split(/\r?\n/, pane.rows)
    .map((line) => expandTabs(line.slice(0, LONGEST_LINE)));
  const isPlain = isUtf8 && lines.every((line) => printable(line) === line);
  return { kind: isPlain ? 'text' : 'other-text', lines: lines.map((line) => [{ text: line }]) };
}

async function folderPreview(path: string, pane: Pane): Promise<PlainPreview> {
  const entries = await readFolder(path, () => undefined, MOST_ENTRIES);
  const isPartial = entries.size > MOST_ENTRIES;
  entries.keepOnly((name) => pane.showsDotfiles || !name.startsWith('.'));
  const rank = (id: number): number => Number(!isFolderKind(entries.kindOf(id)));
  const ids = [...(await orderByName(entries, disk.breathe))].sort((a, b) => rank(a) - rank(b));
  const lines = ids.slice(0, pane.rows).map((id): Span[] => {
    const [name, kind] = [entries.nameOf(id), entries.kindOf(id)];
    return [{ text: isFolderKind(kind) ? `${name}/` : name, style: pane.theme.ofName(name, kind) }];
  });
  if (isPartial) lines.unshift(note(`Some of over ${MOST_ENTRIES} entries`, pane));
  return { kind: 'folder', lines: lines.length > 0 ? lines : [note('No files to show', pane)] };
}

/** What bb shows of a file by itself. It reads a bounded amount, and opens only files and folders. */
export async function plainPreview(path: string, pane: Pane): Promise<PlainPreview> {
  const { mode, size } = await disk.stat(path);
  const kind = kindOfMode(mode);
  if (kind === Kind.Folder) return folderPreview(path, pane);
  if (kind !== Kind.File) return { lines: [note('A FIFO, socket or device; not opened', pane)] };
  const bytes = await readStart(path);
  return bytes.length === 0
    ? { lines: [note('Empty file', pane)] }
    : filePreview(bytes, size, pane);
}
