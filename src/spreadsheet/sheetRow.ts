// What one row of the grid says, given the header.
import { addressesIn, isBaseRole, isMemberId, namesMember } from './cells.js';
import { ACCESS_COLUMNS, type Column, type Header } from './findHeader.js';
import { columnLetters, type GridRow, shown } from './grid.js';
import type { RemovalMark, RemovalMarks } from './RemovalMarks.js';
import type { Aside, Stray, StrayValues } from './StrayValues.js';

/** A row's cells by meaning. A blank or absent cell is the empty string. */
export interface SheetRow extends Readonly<Record<Column, string>> {
  readonly number: number;
  readonly hidden: boolean;
  /** Why the row cannot be taken as it stands. */
  readonly faults: readonly string[];
  /** Cells under no heading, or in a table alongside. */
  readonly asides: readonly Aside[];
  readonly strays: readonly Stray[];
  readonly removals: readonly RemovalMark[];
}

/** What is known of a table before its rows are read. */
export interface Table {
  readonly header: Header;
  readonly isDelimited: boolean;
  readonly strayValues: StrayValues;
  readonly removalMarks: RemovalMarks;
}

const ERROR_VALUE = /^(#(N\/A|NV|[A-Z/0]{3,12}[!?])|Err:\d+)$/;
const DITTO_MARK = /^(["'“”„‘’〃″^↑]{1,2}|-+ ?["”„] ?-+)$/;
const DITTO_WORD = /^(ditto|idem|same|(same )?as above)\.?$/i;
const TOTAL = /^(grand |sub-? ?)?totals?\b|\stotal:?$|^(count|sum|summe|gesamt)[\s:\d]*$/i;

/** Undefined for a note, a footer, a totals row or the header again. */
export function sheetRow(row: GridRow, table: Table): SheetRow | undefined {
  const { header, isDelimited, strayValues, removalMarks } = table;
  if (!isAboutAMember(row, header)) return undefined;
  const cell = (column: Column): string => cellOf(row, header, column);
  const faults = [...header.columns.keys()].flatMap((column) => cellFault(row, header, column) ?? []);
  const { asides, faults: alongside } = strayValues.alongside(row, [cell('email'), cell('id')]);
  faults.push(...alongside);

  if (isDelimited && row.cells.slice(header.row.cells.length).some(Boolean)) {
    faults.push('it has more cells than the header. Put quotes around a cell that holds the separator.');
  } else {
    // In a CSV file an unquoted separator shifts the cells after it. A fingerprint in its place shows that none did.
    const mayBeShifted = isDelimited && !cell('fingerprint');
    let left = -1;
    for (const [index, text] of row.cells.entries()) {
      if (header.row.cells[index]) {
        left = index;
      } else if (text) {
        const fault = `${shown(text)} is in column ${columnLetters(index)}, which has no heading. Move it, or give the column a heading.`;
        const runsOn =
          left === index - 1 && ACCESS_COLUMNS.some((column) => indexOf(header, column) === left);
        if ((left >= 0 && (mayBeShifted || runsOn)) || namesMember(text)) faults.push(fault);
        else asides.push({ text, fault });
      }
    }
  }
  for (const index of cell('role') ? [] : header.roleLike) {
    const text = row.cells[index] ?? '';
    if (isBaseRole(text)) {
      faults.push(
        `${shown(text)} is under ${shown(header.row.cells[index] ?? '')}, which is not imported. Put it under "Role", or delete that column.`,
      );
    }
  }

  const email = cell('email');
  return {
    number: row.number,
    hidden: row.hidden ?? false,
    faults,
    asides,
    strays: strayValues.straysIn(row),
    removals: removalMarks.marksOn(row),
    email: (/<([^<>]*)>/.exec(email)?.[1] ?? email).trim().replace(/^mailto:/i, ''),
    id: cell('id'),
    role: cell('role'),
    customRoles: cell('customRoles'),
    roleAttributes: cell('roleAttributes'),
    teams: cell('teams'),
    fingerprint: cell('fingerprint'),
  };
}

/** For a row above the header, where a title may well say who made the sheet. */
export function belongsInTable(row: GridRow, header: Header): boolean {
  if (givesARole(row)) return true;
  const isLabelled = /(:|\bby|^(author|owner|reviewer|contact))$/i.test(row.cells.find(Boolean) ?? '');
  return !isLabelled && (namesMember(cellOf(row, header, 'email')) || namesMember(cellOf(row, header, 'id')));
}

/** Whether a row reads as a member's without any header. */
export function givesARole({ cells }: GridRow): boolean {
  return cells.some((text) => text.includes('@') || isMemberId(text)) && cells.some(isBaseRole);
}

function isAboutAMember(row: GridRow, header: Header): boolean {
  const cell = (column: Column): string => cellOf(row, header, column);
  if (cell('email').includes('@') || row.cells.some(namesMember)) return true;
  if ([...header.columns.keys()].every((column) => cell(column) === cellOf(header.row, header, column))) {
    return false;
  }
  const access = ACCESS_COLUMNS.map(cell).filter(Boolean);
  const isFigure = (text: string): boolean => /^[\d=#]/.test(text) || TOTAL.test(text);
  if (row.cells.some((text) => TOTAL.test(text)) && access.every(isFigure)) return false;
  // A lookup that was filled down past the last member.
  const isOnlyErrors = row.cells.every((text) => !text || ERROR_VALUE.test(text));
  if (isOnlyErrors && !cell('email') && !cell('id')) return false;
  return access.length > 0 || cell('email') === '=' || ERROR_VALUE.test(cell('email'));
}

function cellFault(row: GridRow, header: Header, column: Column): string | undefined {
  // An ID that fits nobody gives way to the email.
  if (column === 'id' && cellOf(row, header, 'email')) return undefined;
  const text = cellOf(row, header, column);
  const oddity = row.oddities?.get(indexOf(header, column));
  const fault = (what: string): string => `its ${shown(cellOf(header.row, header, column))} cell ${what}`;
  if (oddity === 'uncomputed') {
    return fault(
      'is a formula with no stored value. Open the file in a spreadsheet program, and save it again.',
    );
  }
  if (oddity === 'merged') return fault('is merged with the one to its left. Unmerge them.');
  if (oddity === 'error' || ERROR_VALUE.test(text)) {
    return fault(`holds the error ${text}. Correct or clear it.`);
  }
  // A custom role or a team could be called "same".
  if (DITTO_MARK.test(text) || (column !== 'customRoles' && column !== 'teams' && DITTO_WORD.test(text))) {
    return fault('holds a ditto mark. Write the value out.');
  }
  if (column === 'email' && addressesIn(text).size > 1) {
    return fault('holds more than one address. Give each member a row.');
  }
  return undefined;
}

function indexOf(header: Header, column: Column): number {
  return header.columns.get(column)?.[0] ?? -1;
}

function cellOf(row: GridRow, header: Header, column: Column): string {
  return row.cells[indexOf(header, column)] ?? '';
}
