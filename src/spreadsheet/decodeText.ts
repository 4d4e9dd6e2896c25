import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

const MARKS: [encoding: string, bytes: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
];

/** Text as editors and spreadsheets save it. Without a byte-order mark, what is not Unicode is taken for Windows-1252. */
export function decodeText(bytes: Buffer): string {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
  if (marked) return iconv.decode(bytes, marked);
  // Latin text in UTF-16 has a zero in every other byte.
  const start = bytes.subarray(0, 200);
  if (start.filter((byte) => byte === 0).length > start.length / 4) return iconv.decode(bytes, 'utf-16');
  if (isUtf8(bytes)) return bytes.toString();
  // Line by line, so that one pasted from elsewhere does not garble the UTF-8 in the others.
  return bytes.toString('latin1').replaceAll(/[^\r\n]+/g, (text) => {
    const line = Buffer.from(text, 'latin1');
    return isUtf8(line) ? line.toString() : iconv.decode(line, 'windows-1252');
  });
}
