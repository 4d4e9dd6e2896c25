import { decodeText } from './decodeText.js';
import { type Column, findHeader, HEADER_SEARCH_ROWS, type Header, misspeltHeadings } from './findHeader.js';
import { type GridRow, SheetError } from './grid.js';
import { readDelimited } from './readDelimited.js';
import { readWorkbook } from './readWorkbook.js';

/** A row's cells by meaning. A blank or absent cell is the empty string. */
export interface SheetRow extends Readonly<Record<Column, string>> {
  readonly number: number;
  /** It has cells past the header's last, so an unquoted delimiter may have shifted the others. */
  readonly overflows: boolean;
}

/** The rows below the header of a CSV text, or of the bytes of a CSV or .xlsx file. */
export async function readSheet(file: string | Buffer, maxRows: number): Promise<SheetRow[]> {
  const grid = await gridOf(file, maxRows + HEADER_SEARCH_ROWS + 1);
  const header = findHeader(grid);
  if (!header) {
    const start = grid[0]
      ? `Row ${grid[0].number} is not a header, nor is any row soon after it.`
      : 'The file is empty.';
    throw new SheetError(
      `${start} A header names an Email or ID column, and at least one of Role, Custom roles and Role attributes.`,
    );
  }
  checkUnambiguous(header);
  const body = grid.filter(({ number }) => number > header.row.number);
  if (body.length > maxRows) {
    throw new SheetError(`The file has more than ${maxRows} rows. Split it.`, 'LIMIT_EXCEEDED');
  }

  const heading = header.row.cells.join();
  const rows = body
    .filter(({ cells }) => cells.join() !== heading)
    .map((row) => byColumn(row, header))
    .filter(isAboutAMember);
  if (rows.length === 0) {
    throw new SheetError(`No member is listed below the header in row ${header.row.number}.`);
  }
  return rows;
}

async function gridOf(file: string | Buffer, maxRows: number): Promise<GridRow[]> {
  if (typeof file === 'string') return readDelimited(file, maxRows);
  const magic = file.toString('hex', 0, 4);
  if (magic === 'd0cf11e0') {
    throw new SheetError(
      'This is an old .xls or a password-protected workbook. Save it as plain .xlsx or CSV.',
    );
  }
  if (magic !== '504b0304') return readDelimited(decodeText(file), maxRows);

  const sheets = await readWorkbook(file);
  const tables = sheets.filter(({ rows }) => findHeader(rows));
  if (tables.length > 1) {
    throw new SheetError(
      `The sheets ${tables.map(({ name }) => JSON.stringify(name)).join(' and ')} all list members. Keep only one.`,
    );
  }
  return (tables[0] ?? sheets[0])?.rows ?? [];
}

function checkUnambiguous(header: Header): void {
  const { row, columns } = header;
  const faults = [
    ...[...columns.values()]
      .filter((indexes) => indexes.length > 1)
      .map((indexes) => {
        const names = indexes.map((index) => JSON.stringify(row.cells[index])).join(' and ');
        return `The columns ${names} mean the same. Rename or delete the ones not to import.`;
      }),
    ...misspeltHeadings(header).map(
      ([typed, meant]) =>
        `Is ${JSON.stringify(typed)} meant to be "${meant}"? Correct it, or name it something else.`,
    ),
  ];
  if (faults.length > 0) throw new SheetError(`Row ${row.number}: ${faults.join(' ')}`);
}

function byColumn({ number, cells }: GridRow, header: Header): SheetRow {
  const cell = (column: Column): string => cells[header.columns.get(column)?.[0] ?? -1] ?? '';
  const email = cell('email');
  return {
    number,
    overflows: cells.slice(header.row.cells.length).some(Boolean),
    email: (/<([^<>]*)>/.exec(email)?.[1] ?? email).trim().replace(/^mailto:/i, ''),
    id: cell('id'),
    role: cell('role'),
    customRoles: cell('customRoles'),
    roleAttributes: cell('roleAttributes'),
    fingerprint: cell('fingerprint'),
  };
}

/** Anything else is a note or a footer. */
function isAboutAMember({ email, id, role, customRoles, roleAttributes }: SheetRow): boolean {
  return Boolean(role || customRoles || roleAttributes) || email.includes('@') || /^[\da-f]{24}$/i.test(id);
}
