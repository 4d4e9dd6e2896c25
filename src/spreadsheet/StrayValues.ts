// Access that is written outside the columns that are read.
import { isBaseRole, isNone, namesMember, parseRole } from './cells.js';
import { ACCESS_COLUMNS, type Header, HEADER_SEARCH_ROWS } from './findHeader.js';
import { type GridRow, shown } from './grid.js';
import {
  type AccessHeading,
  accessHeading,
  isDescription,
  isHistory,
  isName,
  isOtherPerson,
  wordsOf,
} from './headings.js';
import { isRemovalCaption } from './RemovalMarks.js';

/** A cell that is passed over as a note, unless it names a role. */
export interface Aside {
  readonly text: string;
  readonly fault: string;
}

/** A cell that may say what the row's member is to have. It is harmless if the row gives them that. */
export interface Stray extends Aside, Pick<AccessHeading, 'column' | 'isCertain'> {}

const NO_CHANGE = /^(\P{L}*|n\/?a|tb[cd]|ok|no|yes|(no |un)changed?|same\b.*|keep\b.*|retain\b.*|as is)$/iu;
const DECISION = /^(action|decision|recommendation|((role|access) )?change)$/;
const TITLES = { customRoles: 'Custom roles', roleAttributes: 'Role attributes', teams: 'Teams' };

interface UnreadColumn {
  readonly index: number;
  readonly heading: string;
  readonly words: string;
  readonly access: AccessHeading | undefined;
}

export class StrayValues {
  readonly #unread: UnreadColumn[];
  readonly #accessIndexes: number[];
  /** Each column that could list the members of a second table, with those that could hold their access. */
  readonly #tables: { members: UnreadColumn; values: UnreadColumn[]; removes: boolean }[];

  constructor(
    private readonly header: Header,
    private readonly isDelimited: boolean,
  ) {
    const read = new Set([...header.columns.values()].flat());
    const headings = header.row.cells;
    this.#accessIndexes = ACCESS_COLUMNS.flatMap((column) => header.columns.get(column) ?? []);
    this.#unread = headings.flatMap((heading, index) => {
      const words = wordsOf(heading);
      if (!heading || read.has(index) || isHistory(words)) return [];
      return [{ index, heading, words, access: accessHeading(words) }];
    });
    this.#tables = this.#unread.flatMap((members, position) => {
      if (isOtherPerson(members.words) || isDescription(members.words)) return [];
      const removes = isRemovalCaption(members.heading);
      const standsApart = removes || headings[members.index - 1] === '';
      const values = this.#unread
        .slice(position + 1, position + 4)
        .filter(({ access, words }) => access?.isWish || (standsApart && !isDescription(words)));
      return removes || values.length > 0 ? [{ members, values, removes }] : [];
    });
  }

  /** What the row says of its own member. */
  straysIn({ cells }: GridRow): Stray[] {
    const { columns } = this.header;
    const asksNothing = this.#accessIndexes.every((index) => !cells[index]);
    const filled = (column: 'role' | 'customRoles'): string => cells[columns.get(column)?.[0] ?? -1] ?? '';
    const strays: Stray[] = [];
    for (const unread of this.#unread) {
      const { index, heading, words, access } = unread;
      const isDecision = DECISION.test(words);
      // "Downgrade to reader" says as much as "reader".
      const text = isDecision ? cells[index]?.replace(/^\w+ to /i, '') : cells[index];
      if (!text || (access?.column === 'teams' && !columns.has('teams'))) continue;
      const isUnanswered =
        !filled('role') && (isNone(text) ? !isNone(filled('customRoles')) : !filled('customRoles'));
      const counts = access ? access.isWish || isUnanswered : asksNothing && this.#hasSlipped(cells, unread);
      if (!(isDecision ? isBaseRole(text) : counts) || NO_CHANGE.test(text)) continue;
      const place = access?.column ? `"${TITLES[access.column]}"` : '"Role" or "Custom roles"';
      strays.push({
        text,
        column: access?.column,
        isCertain: access?.isCertain ?? false,
        fault: `${shown(text)} is under ${shown(heading)}, which is not imported. Put it under ${place}, or clear that cell.`,
      });
    }
    return strays;
  }

  /** What the row says of another member, in a table alongside. */
  alongside({ cells }: GridRow, ownNames: readonly string[]): { faults: string[]; asides: Aside[] } {
    const faults: string[] = [];
    const asides: Aside[] = [];
    for (const { members, values, removes } of this.#tables) {
      const name = cells[members.index] ?? '';
      if (!namesMember(name) || ownNames.some((own) => own.toLowerCase() === name.toLowerCase())) continue;
      const fault = `${shown(name)} is under ${shown(members.heading)}, in a second table, which is not imported. Give that member a row in the first.`;
      const texts = values.flatMap(({ index }) => cells[index] || []);
      if (removes || texts.some(isNone)) faults.push(fault);
      else asides.push(...texts.map((text) => ({ text, fault })));
    }
    return { faults, asides };
  }

  /** Whether a cell seems to stand too far left, since the one before it was left out. */
  #hasSlipped(cells: readonly string[], { index, words }: UnreadColumn): boolean {
    const text = cells[index] ?? '';
    const endsEarly =
      this.isDelimited && index === cells.length - 1 && this.#accessIndexes.some((at) => at > index);
    // An account may well be named Admin, and a job Writer.
    if (isName(words) && isBaseRole(text)) return endsEarly || parseRole(text) !== 'admin';
    if (!endsEarly || isNone(text)) return false;
    return !isDescription(words) || parseRole(text) === 'no_access';
  }
}

/** The cells of a sheet without a header that stand where a member's access would. Each text is given once. */
export function valuesBesideMembers(rows: readonly GridRow[]): { number: number; text: string }[] {
  const first = rows.findIndex(({ cells }) => cells.some(namesMember));
  if (first === -1) return [];
  const headings = rows
    .slice(Math.max(0, first - HEADER_SEARCH_ROWS), first)
    .findLast(({ cells }) => cells.filter(Boolean).length > 1)?.cells;
  const holdsAccess = headings?.map((heading) => {
    const access = accessHeading(wordsOf(heading));
    return access !== undefined && access.column !== 'teams';
  });
  const found = new Map<string, number>();
  for (const { number, cells } of rows.slice(first)) {
    const member = cells.findIndex(namesMember);
    for (const [index, text] of member === -1 ? [] : cells.entries()) {
      const counts = holdsAccess ? holdsAccess[index] : index === member + 1;
      if (text && counts && !found.has(text)) found.set(text, number);
    }
  }
  return Array.from(found, ([text, number]) => ({ number, text }));
}
