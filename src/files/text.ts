import { decode } from '../base/bytes.js';

/** The text of a UTF-16 file that starts with a byte-order mark. */
export function decodeUtf16(bytes: Buffer): string | undefined {
  const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE(0);
  if (mark !== 0xfffe && mark !== 0xfeff) return undefined;
  const units = Buffer.from(bytes.subarray(2, bytes.length & ~1));
  return (mark === 0xfeff ? units.swap16() : units).toString('utf16le');
}

/** The lines of a file that a person wrote, whatever their editor did to its marks and line ends. */
export function linesOfText(bytes: Buffer): string[] {
  return (decodeUtf16(bytes) ?? decode(bytes)).replace(/^\ufeff/, '').split(/\r\n|\r|\n/);
}
