import { pipeline } from 'node:stream/promises';
import { setImmediate as breathe } from 'node:timers/promises';
import { CsvError, parse } from 'csv-parse';
import { namesMember } from './cells.js';
import { findHeader, HEADER_SEARCH_ROWS, missingColumn, type SheetOptions } from './findHeader.js';
import { cleanCell, type GridRow, SheetError } from './grid.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** The delimiter is the one that a `sep=` line names, or else the one that gives the best header. */
export async function readDelimited(
  file: string,
  maxRows: number,
  options: SheetOptions,
): Promise<GridRow[]> {
  if (file.includes('\0')) throw new SheetError('This is not a text file. Save it as CSV or .xlsx.');
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(file)) {
    throw new SheetError('This is HTML or XML, as some .xls files are. Save it as .xlsx or CSV.');
  }
  // Excel hides this line, so it is not counted as a row.
  const hint = /^\uFEFF*(?:"?sep=([^\r\n])"?[^\r\n]*(?:\r\n|\n|\r))?/i.exec(file);
  const bytes = Buffer.from(file.slice(hint?.[0].length));

  const score = async (delimiter: string): Promise<number> => {
    const rows: GridRow[] = [];
    try {
      await parseInto(rows, bytes, delimiter, HEADER_SEARCH_ROWS);
    } catch (error) {
      // The rows before a fault still show whether the delimiter is right.
      if (!(error instanceof SheetError)) throw error;
    }
    // Half a header still lets the refusal name the column that is missing.
    return findHeader(rows, options)?.columns.size ?? (missingColumn(rows, options) ? 1 : 0);
  };
  const scores = hint?.[1] ? [] : await Promise.all(DELIMITERS.map(score));
  const rows: GridRow[] = [];
  await parseInto(rows, bytes, hint?.[1] ?? DELIMITERS[scores.indexOf(Math.max(...scores))] ?? ',', maxRows);
  return rows;
}

/** Two stray quotation marks, such as dittos, are valid CSV for one cell that holds all the rows between them. */
function swallowsRows(cell: string, index: number, delimiter: string): boolean {
  if (!/[\r\n]/.test(cell)) return false;
  const [first = [], ...later] = cell.split(/[\r\n]+/).map((line) => line.split(delimiter).map(cleanCell));
  const isRow = (cells: string[], width: number): boolean => cells.length >= width && cells.some(namesMember);
  const opensBare = first[0] === '';
  return (
    (opensBare && isRow(first, 2)) ||
    later.some((cells) => isRow(cells, opensBare ? 2 : Math.max(2, index + 1)))
  );
}

/** Thrown to stop the parser, whose own row limit counts rows of empty cells too. */
const ENOUGH = new Error('Enough rows have been read.');

/** Small enough that other requests are answered in between, even where every line is an empty row. */
const CHUNK_BYTES = 4096;

async function* withPauses(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    yield bytes.subarray(start, start + CHUNK_BYTES);
    await breathe();
  }
}

async function parseInto(rows: GridRow[], bytes: Buffer, delimiter: string, maxRows: number): Promise<void> {
  let records = 0;
  try {
    const parser = parse({
      delimiter,
      record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      trim: true,
      max_record_size: 1_000_000,
      on_record: (record, { empty_lines }) => {
        records += 1;
        if (record.some((cell, index) => swallowsRows(cell, index, delimiter))) {
          throw new SheetError(
            `Row ${records + empty_lines}: a quotation mark joins it to the rows below. If it is a ditto mark, write the value out.`,
          );
        }
        const cells = record.map(cleanCell);
        if (cells.some(Boolean)) rows.push({ number: records + empty_lines, cells });
        if (rows.length >= maxRows) throw ENOUGH;
        return null;
      },
    });
    await pipeline(withPauses(bytes), parser.resume());
  } catch (error) {
    if (error === ENOUGH) return;
    if (!(error instanceof CsvError)) throw error;
    const row = records + Number(error.empty_lines ?? 0) + 1;
    if (error.code === 'CSV_MAX_RECORD_SIZE') {
      throw new SheetError(`Row ${row} is too long.`, 'LIMIT_EXCEEDED');
    }
    throw new SheetError(`Row ${row}: a quotation mark is out of place or never closed.`);
  }
}
