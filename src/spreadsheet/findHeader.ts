import { distance } from 'fastest-levenshtein';
import { type GridRow, looseKey } from './grid.js';

export type Column = 'email' | 'id' | 'role' | 'customRoles' | 'roleAttributes' | 'fingerprint';

export interface Header {
  readonly row: GridRow;
  /** The index of each column that is there. More than one is ambiguous. */
  readonly columns: ReadonlyMap<Column, readonly number[]>;
}

/** The header may stand below a title, but not this far down. */
export const HEADER_SEARCH_ROWS = 50;

/** Matched on the heading's letters alone, so E-Mail, e_mail and "Email *" are one. */
const SPELLINGS: [Column, RegExp][] = [
  ['email', /^(member|user|work|primary)?e?mail(address|adresse)?s?$/],
  ['id', /^(member|user|launchdarkly)?id$/],
  ['role', /^(new)?(base|builtin|member|account)?role$/],
  ['customRoles', /^(new)?customroles?(keys?|names?)?$/],
  ['roleAttributes', /^(new)?(role)?attributes?$/],
  ['fingerprint', /^(access)?fingerprint$/],
];

/** The first row that names a column for the member and one for their access. */
export function findHeader(rows: readonly GridRow[]): Header | undefined {
  for (const row of rows.slice(0, HEADER_SEARCH_ROWS)) {
    const headings = row.cells.map(lettersOf);
    const columns = new Map<Column, number[]>();
    const note = (column: Column, spelling: RegExp): void => {
      const indexes = headings.flatMap((heading, index) => (spelling.test(heading) ? [index] : []));
      if (indexes.length > 0) columns.set(column, indexes);
    };
    for (const [column, spelling] of SPELLINGS) note(column, spelling);
    // Beside a better column, one of these holds people's names.
    if (!columns.has('email') && !columns.has('id')) note('email', /^(member|user|username)$/);

    const has = (...any: Column[]): boolean => any.some((column) => columns.has(column));
    if (has('email', 'id') && has('role', 'customRoles', 'roleAttributes')) return { row, columns };
  }
  return undefined;
}

const LONG_HEADINGS: [Column, string][] = [
  ['customRoles', 'Custom roles'],
  ['roleAttributes', 'Role attributes'],
  ['fingerprint', 'Fingerprint'],
];

/** Headings that are a slip of the finger away from a column which is missing. Ignoring one would drop its edits unseen. */
export function misspeltHeadings({ row, columns }: Header): [typed: string, meant: string][] {
  return LONG_HEADINGS.filter(([column]) => !columns.has(column)).flatMap(([, meant]) =>
    row.cells
      .filter((cell) => distance(lettersOf(cell), lettersOf(meant)) <= 2)
      .map((cell): [string, string] => [cell, meant]),
  );
}

function lettersOf(heading: string): string {
  return looseKey(heading).replaceAll(/\([^()]*\)|[^\p{L}]/gu, '');
}
