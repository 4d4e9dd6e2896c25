import { buffer } from 'node:stream/consumers';
import { zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import yauzl from 'yauzl';
import { cleanCell, type GridRow, MAX_SHEET_ROWS, SheetError } from './grid.js';

const MAX_UNPACKED_MB = 64;
const MAX_PARTS = 1000;
/** The reader fills in every cell up to the last one used, so one far-off cell could take all memory. */
const MAX_CELLS = 12_000_000;

/** Each sheet of an .xlsx file. It is unpacked and measured here, and the reader gets only what was measured. */
export async function readWorkbook(bytes: Buffer): Promise<{ name: string; rows: GridRow[] }[]> {
  try {
    const parts = await unpack(bytes);
    if (parts.reduce((sum, [, xml]) => sum + cellsSpanned(xml.toString('latin1')), 0) > MAX_CELLS) {
      throw new SheetError(
        'The workbook spans too many cells. Delete what lies outside the table, or save it as CSV.',
        'LIMIT_EXCEEDED',
      );
    }
    const stored = new Uint8Array(zipSync(Object.fromEntries(parts), { level: 0 }));
    // Numbers stay as they are written, or a long one would lose digits.
    const sheets = await readXlsxFile(stored.buffer, { parseNumber: (text) => text });
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data.flatMap((values, index) => {
        const cells = values.map((value) => (value === null ? '' : cleanCell(String(value))));
        return cells.some(Boolean) ? [{ number: index + 1, cells }] : [];
      }),
    }));
  } catch (error) {
    if (error instanceof SheetError) throw error;
    throw new SheetError('This is not a readable .xlsx workbook. Save it again as .xlsx or CSV.');
  }
}

/** yauzl fails an entry as soon as it inflates past its declared size, so the declared sizes can be trusted. */
async function unpack(bytes: Buffer): Promise<[name: string, xml: Buffer][]> {
  const zip = await yauzl.fromBufferPromise(bytes);
  const parts: [string, Buffer][] = [];
  let size = 0;
  for await (const entry of zip.eachEntry()) {
    size += entry.uncompressedSize;
    if (size > MAX_UNPACKED_MB * 1024 * 1024 || zip.entryCount > MAX_PARTS) {
      throw new SheetError(
        `The workbook unpacks to over ${MAX_UNPACKED_MB} MB or ${MAX_PARTS} parts. Save the one sheet as CSV.`,
        'LIMIT_EXCEEDED',
      );
    }
    if (/\.(xml|rels)$/i.test(entry.fileName)) {
      parts.push([entry.fileName, await buffer(await zip.openReadStreamPromise(entry))]);
    }
  }
  return parts;
}

function cellsSpanned(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [tag] of xml.matchAll(/<(?:\w+:)?(?:row|c)\s[^<>]*>/g)) {
    const [, letters = '', digits = ''] = /\sr\s*=\s*["'](\D*)([^"']*)/.exec(tag) ?? [];
    const row = Number(digits);
    if (!(row <= MAX_SHEET_ROWS) || !/^[A-Z]{0,3}$/.test(letters)) return Infinity;
    rows = Math.max(rows, row);
    // A cell that is only formatted is not filled in.
    if (!tag.endsWith('/>')) columns = Math.max(columns, columnNumber(letters));
  }
  return rows * columns;
}

function columnNumber(letters: string): number {
  return letters.split('').reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
}
