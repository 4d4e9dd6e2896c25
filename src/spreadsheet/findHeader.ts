import { distance } from 'fastest-levenshtein';
import { columnLetters, type GridRow, looseKey } from './grid.js';
import { IN_FORCE, PAST, wordsOf } from './headings.js';

export const ACCESS_COLUMNS = ['role', 'customRoles', 'roleAttributes', 'teams'] as const;
export type Column = 'email' | 'id' | (typeof ACCESS_COLUMNS)[number] | 'fingerprint';

export interface Header {
  readonly row: GridRow;
  /** The index of each column that is there. More than one is ambiguous. */
  readonly columns: ReadonlyMap<Column, readonly number[]>;
  /** Columns that are not read, but whose heading suggests that they hold the role. */
  readonly roleLike: readonly number[];
}

export interface SheetOptions {
  /** Without this, a Teams column is a note like any other. */
  readonly teams: boolean;
}

/** The header may stand below a title, but not this far down. */
export const HEADER_SEARCH_ROWS = 50;

/**
 * Matched on the heading's letters alone, so E-Mail, e_mail and "Email *" are one. A later spelling of a column
 * counts only where no earlier one is there.
 */
const SPELLINGS: [Column, RegExp][] = [
  ['email', /^(member|user|work|primary)?e?mail(address|adresse)?s?$/],
  ['email', /^((user|okta)?login|userprincipalname|upn|usernamerequired)$/],
  ['id', /^(member|user|launchdarkly)?id$/],
  ['role', /^(new)?(base|builtin|member|account)?role$/],
  ['role', /^(new)?(base|builtin|member|account|user|launchdarkly|ld)?role(s|names?|keys?)?$/],
  ['customRoles', /^(new)?customroles?(keys?|names?)?$/],
  ['customRoles', /^(new)?(launchdarkly|ld|user|member)customroles?(keys?|names?)?$/],
  ['roleAttributes', /^(new)?(role)?attributes?$/],
  ['teams', /^(new)?teams$/],
  ['teams', /^(new)?(launchdarkly|ld)?team(s|keys?|names?)?$/],
  ['fingerprint', /^(access)?fingerprint$/],
];

const BRACKETS = /\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\}/g;
/** A bracket of these words alone says how to fill the column in, and leaves its meaning as it is. */
const HINTS = new Set(
  `optional required mandatory read only new work primary login base built in launchdarkly ld s key keys name names
  id address email value values list comma commas semicolon semicolons separated separate by with or and one of e g
  eg reader writer admin owner no access none do not edit editable text pick choose select dropdown`.split(
    /\s+/,
  ),
);
const PARTIAL = /\b(add|remov|revok|delet|drop|grant|extra)|^[+−-]|[+−-]$/;

/** The first row that names a column for the member and one for their access. */
export function findHeader(rows: readonly GridRow[], options: SheetOptions): Header | undefined {
  for (const row of rows.slice(0, HEADER_SEARCH_ROWS)) {
    const columns = columnsOf(row, options);
    if (hasMember(columns) && hasAccess(columns)) {
      const read = new Set([...columns.values()].flat());
      const roleLike = indexesOf(row.cells.map(wordsOf), (heading, index) => {
        if (read.has(index) || heading === IN_FORCE) return false;
        return /\b(r[oô]l|access|permission)/.test(heading) && !PAST.test(heading);
      });
      return { row, columns, roleLike };
    }
  }
  return undefined;
}

/** A sentence on what the row that is nearest to a header lacks. */
export function missingColumn(rows: readonly GridRow[], options: SheetOptions): string | undefined {
  for (const row of rows.slice(0, HEADER_SEARCH_ROWS)) {
    const columns = columnsOf(row, options);
    if (hasMember(columns)) {
      return `Row ${row.number} has no ${options.teams ? 'Role or Teams' : 'Role'} column.`;
    }
    if (hasAccess(columns)) return `Row ${row.number} has no Email column.`;
  }
  return undefined;
}

/** Headings that could be misread, or whose edits would be dropped unseen. */
export function headerFaults({ row, columns }: Header, { teams }: SheetOptions): string[] {
  const named = (index: number): string => JSON.stringify(row.cells[index]);
  const read = new Set([...columns.values()].flat());
  const faults = [...columns.values()]
    .filter((indexes) => indexes.length > 1)
    .map(
      (indexes) =>
        `The columns ${indexes.map(named).join(' and ')} mean the same. Rename or delete the ones not to import.`,
    );
  for (const [index, heading] of row.cells.entries()) {
    const words = wordsOf(heading);
    const meant = LONG_HEADINGS.find(
      ([column, spelling]) => !columns.has(column) && distance(lettersOf(heading), lettersOf(spelling)) <= 2,
    );
    if (row.oddities?.get(index) === 'uncomputed') {
      faults.push(
        `The heading of column ${columnLetters(index)} is a formula with no stored value. Type it in.`,
      );
    } else if (meant) {
      faults.push(`Is ${named(index)} meant to be "${meant[1]}"? Correct it, or name it something else.`);
    } else if (/\b(roles?|attributes?)\b/.test(words) && PARTIAL.test(words) && !RECORD.test(words)) {
      faults.push(
        `The column ${named(index)} seems to add or remove, but an import sets all that a member should have. List that under "Role", "Custom roles" or "Role attributes", or delete the column.`,
      );
    } else if (teams && /\bteams?\b/.test(words) && PARTIAL.test(words) && !RECORD.test(words)) {
      faults.push(
        `The column ${named(index)} seems to add or remove, but an import sets all the teams that a member should be in. List them under "Teams", or delete the column.`,
      );
    } else if (read.has(index) && isQualified(heading)) {
      faults.push(
        `The brackets in ${named(index)} could change its meaning. Remove them, or rename the column.`,
      );
    }
  }
  return faults;
}

/** "Role granted by" tells of the past, and asks for nothing. */
const RECORD = /\b(by|on|at|date)\b/;

const LONG_HEADINGS: [Column, string][] = [
  ['customRoles', 'Custom roles'],
  ['roleAttributes', 'Role attributes'],
  ['fingerprint', 'Fingerprint'],
];

function columnsOf({ cells }: GridRow, { teams }: SheetOptions): Map<Column, number[]> {
  const headings = cells.map(lettersOf);
  const columns = new Map<Column, number[]>();
  const note = (column: Column, spelling: RegExp): void => {
    if (columns.has(column)) return;
    const all = indexesOf(headings, (heading) => spelling.test(heading));
    // "Role (current)" beside "Role", or "Email (manager)" beside "Email", is only there to be looked at.
    const meant = all.filter((index) => {
      const heading = cells[index] ?? '';
      return column === 'email' || column === 'id' ? !isQualified(heading) : !PAST.test(wordsOf(heading));
    });
    if (all.length > 0) columns.set(column, meant.length > 0 ? meant : all);
  };
  for (const [column, spelling] of SPELLINGS) if (teams || column !== 'teams') note(column, spelling);
  // Beside a better column, one of these holds people's names.
  for (const spelling of [/^username$/, /^(member|user)$/]) {
    if (!columns.has('id')) note('email', spelling);
  }
  return columns;
}

function hasMember(columns: Header['columns']): boolean {
  return columns.has('email') || columns.has('id');
}

function hasAccess(columns: Header['columns']): boolean {
  return ACCESS_COLUMNS.some((column) => columns.has(column));
}

function isQualified(heading: string): boolean {
  const inBrackets = looseKey(heading).match(BRACKETS)?.join(' ') ?? '';
  const words = inBrackets.match(/\p{L}+/gu) ?? [];
  return (
    /[([{] ?[+−-] ?[)\]}]/.test(inBrackets) ||
    words.some((word) => !HINTS.has(word) && word !== 'userprincipalname')
  );
}

function indexesOf(headings: readonly string[], test: (heading: string, index: number) => boolean): number[] {
  return headings.flatMap((heading, index) => (test(heading, index) ? [index] : []));
}

function lettersOf(heading: string): string {
  return looseKey(heading).replaceAll(BRACKETS, '').replaceAll(/\P{L}/gu, '');
}
