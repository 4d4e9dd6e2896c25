import { inSlices } from '../common/inSlices.js';
import { isNone } from './cells.js';
import { decodeText } from './decodeText.js';
import {
  findHeader,
  HEADER_SEARCH_ROWS,
  headerFaults,
  missingColumn,
  type SheetOptions,
} from './findHeader.js';
import { type GridRow, SheetError } from './grid.js';
import { readDelimited } from './readDelimited.js';
import { RemovalMarks } from './RemovalMarks.js';
import { belongsInTable, givesARole, type SheetRow, sheetRow } from './sheetRow.js';
import { type Aside, StrayValues, valuesBesideMembers } from './StrayValues.js';
import { readWorkbook } from './xlsx/readWorkbook.js';

interface Grid {
  readonly rows: readonly GridRow[];
  readonly isDelimited: boolean;
  readonly hiddenSheets?: readonly string[];
  readonly elsewhere?: readonly Aside[];
}

export interface Sheet {
  readonly rows: readonly SheetRow[];
  /** Cells beside members on the workbook's other sheets. */
  readonly elsewhere: readonly Aside[];
}

/** The rows below the header of a CSV text, or of the bytes of a CSV or .xlsx file. */
export async function readSheet(
  file: string | Buffer,
  maxRows: number,
  options: SheetOptions,
): Promise<Sheet> {
  const grid = await gridOf(file, maxRows + HEADER_SEARCH_ROWS + 1, options);
  const header = findHeader(grid.rows, options);
  if (!header) throw noHeader(grid, options);
  const { number } = header.row;
  const faults = headerFaults(header, options);
  if (faults.length > 0) throw new SheetError(`Row ${number}: ${faults.join(' ')}`);

  const above = grid.rows.filter((row) => row.number < number && belongsInTable(row, header));
  if (above.length > 0) {
    const named = above.map((row) => `Row ${row.number}: it names a member, but is above the header.`);
    throw new SheetError(`${named.join(' ')} Move the header, now in row ${number}, to the top.`);
  }
  const body = grid.rows.filter((row) => row.number > number);
  if (body.length > maxRows) {
    throw new SheetError(`The file has more than ${maxRows} rows. Split it.`, 'LIMIT_EXCEEDED');
  }

  const { isDelimited, elsewhere = [] } = grid;
  const removalMarks = new RemovalMarks(header);
  const table = { header, isDelimited, removalMarks, strayValues: new StrayValues(header, isDelimited) };
  for (const row of grid.rows.slice(0, grid.rows.indexOf(header.row))) removalMarks.noteCaption(row);
  const rows: SheetRow[] = [];
  await inSlices(body, (cells) => {
    const row = sheetRow(cells, table);
    if (row) rows.push(row);
    else removalMarks.noteCaption(cells);
  });
  if (rows.length === 0) throw new SheetError(`No member is listed below the header in row ${number}.`);
  return { rows, elsewhere };
}

async function gridOf(file: string | Buffer, maxRows: number, options: SheetOptions): Promise<Grid> {
  if (typeof file === 'string') {
    return { rows: await readDelimited(file, maxRows, options), isDelimited: true };
  }
  const magic = file.toString('hex', 0, 4);
  if (magic === 'd0cf11e0') {
    throw new SheetError(
      'This is an old .xls or a password-protected workbook. Save it as plain .xlsx or CSV.',
    );
  }
  if (magic !== '504b0304') return gridOf(decodeText(file), maxRows, options);

  const { sheets, hidden } = await readWorkbook(file);
  const tables = sheets.filter(({ rows }) => findHeader(rows, options));
  if (tables.length > 1) {
    throw new SheetError(
      `The sheets ${listed(tables.map(({ name }) => name))} all list members. Keep only one.`,
    );
  }
  const [table] = tables;
  const elsewhere: Aside[] = [];
  for (const { name, rows } of table ? sheets.filter((sheet) => sheet !== table) : []) {
    const fault = (number: number): string =>
      `Row ${number} of the sheet ${listed([name])} gives a member a role, but that sheet has no header. Move its rows into the table, or hide the sheet.`;
    const values = valuesBesideMembers(rows);
    const row = rows.find(givesARole) ?? values.find(({ text }) => isNone(text));
    if (row) throw new SheetError(fault(row.number));
    for (const { number, text } of values) elsewhere.push({ text, fault: fault(number) });
  }
  const sheet = table ?? sheets.find(({ rows }) => missingColumn(rows, options)) ?? sheets[0];
  return { rows: sheet?.rows ?? [], isDelimited: false, hiddenSheets: hidden, elsewhere };
}

function noHeader({ rows, hiddenSheets = [] }: Grid, options: SheetOptions): SheetError {
  const sentences = [
    rows[0] ? `Row ${rows[0].number} is not a header, nor is any row soon after it.` : 'The file is empty.',
    missingColumn(rows, options),
    'A header names an Email or ID column, and at least one of Role, Custom roles and Role attributes.',
    options.teams
      ? 'Teams will do as well.'
      : rows.some(({ cells }) => cells.includes('Teams')) && 'Teams is only read with teams: true.',
    hiddenSheets.length > 0 && `Hidden sheets are never read: ${listed(hiddenSheets)}.`,
  ];
  return new SheetError(sentences.filter(Boolean).join(' '));
}

function listed(names: readonly string[]): string {
  return names.map((name) => JSON.stringify(name)).join(' and ');
}
