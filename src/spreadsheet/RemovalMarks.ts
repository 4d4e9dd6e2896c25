// Where a sheet says "remove". An import sets what a row lists, so it could do the very opposite.
import { ACCESS_COLUMNS, type Header } from './findHeader.js';
import { type GridRow, looseKey, shown } from './grid.js';
import { type AccessColumn, accessHeading, isDescription, isHistory, isName, wordsOf } from './headings.js';

export interface RemovalMark {
  /** The words, and where they stand. */
  readonly source: string;
  /** A `decision` is in the row, and a `caption` above it. A `veto` only forbids, and asks for no change. */
  readonly kind: 'decision' | 'caption' | 'veto';
  /** The columns that it speaks of. */
  readonly columns: readonly AccessColumn[];
}

const VERB =
  '(remove|revoke|delete|offboard|off-board|deprovision|deactivate|disable|terminate|take away|lock out)';
const DONE = '(removed|revoked|deleted|offboarded|deprovisioned|deactivated|disabled)';
const THING =
  '(all|the|this|these|those|them|following|below|listed|from|for|of|ld|launch ?darkly|custom|base|roles?|access|permissions?|teams?|attributes?|users?|members?|people|accounts?)';
const ORDER = `(please |to |should |mark for )?(${VERB}|removals?|revocations?|(to|should) be ${DONE})`;

/** The whole text is an order, so "Remove after the audit" in a note is none. */
const WHOLE_ORDER = new RegExp(`^(${THING} )*${ORDER}( ${THING})*$`);
const TITLE = new RegExp(
  `^(?!(mark|tick|flag|highlight|select|no) )(\\S+ ){0,2}${THING} to (${VERB}|be ${DONE})( (from|after|by|for|on|this) .*)?$`,
);
const DECISION = new RegExp(
  `^(${ORDER}|${DONE}|deny|denied|drop|do not keep|no longer (needed|required))\\b`,
);
const VETO = /^(reject(ed)?|declined?|not approved)\b/;
/** "Remove admin, add ops" describes the row's edit. */
const GIVES = /\b(add|grant|give|assign|replace|swap)\b/;
const NEW_SECTION = /\b(add|grant|give|assign|keep|retain|new|join|promot|chang|updat|set\b)/;

const DECISION_HEADING =
  /\b(action|decision|verdict|outcome|result|review|recommendation|change|request|operation|disposition|response|certification|approval|approved?|to ?do|keep|remove|revoke)\b/;
const KEEP_HEADING = new RegExp(`^(${THING} )*(keep|retain|still (needed|needs?|required))( ${THING})*$`);

const NO = /^(n|no|false|0)$/;
const UNTICKED = /^(n|no|not|false|0|none|keep|tbd|\d+[./-]\d+)\b|^[^\p{L}\p{N}✓✔☑✅❌✗×]*$/u;

/** Finding a caption's columns walks its row, which may be very wide. */
const CAPTION_COLUMNS = 200;

type Reading = (cell: string) => RemovalMark['kind'] | undefined;

/** Is given every row of a sheet in order, since a caption holds for the rows below it. */
export class RemovalMarks {
  readonly #readings: Reading[];
  #captions: RemovalMark[] = [];
  /** Whether a member's row has come since the last caption. */
  #isUsed = false;

  constructor(private readonly header: Header) {
    const read = new Set([...header.columns.values()].flat());
    this.#readings = header.row.cells.map((heading, index) =>
      read.has(index) ? () => undefined : readingUnder(heading),
    );
  }

  /** For a row that is not a member's. */
  noteCaption({ number, cells }: GridRow): void {
    const found = cells.slice(0, CAPTION_COLUMNS).flatMap((text, index): RemovalMark[] => {
      if (!isRemovalCaption(text) || text === this.header.row.cells[index]) return [];
      // "Members to remove: 3" sums up a table that holds others too.
      if (/: ?\d{1,3}$/.test(text) || /^\d+$/.test(cells[index + 1] ?? '')) return [];
      const source = `${shown(text)} in row ${number}`;
      return [{ source, kind: 'caption', columns: this.#columnsUnder(cells, index) }];
    });
    const isTitle = new Set(cells.filter(Boolean)).size === 1;
    const opensSection = found.length > 0 || (isTitle && NEW_SECTION.test(looseKey(cells.join(''))));
    if (opensSection && this.#isUsed) [this.#captions, this.#isUsed] = [[], false];
    // One for each column says all that many would.
    const isNew = ({ columns }: RemovalMark): boolean =>
      !this.#captions.some((mark) => mark.columns.join() === columns.join());
    for (const mark of found) if (isNew(mark)) this.#captions.push(mark);
  }

  /** For a member's row. */
  marksOn({ cells }: GridRow): RemovalMark[] {
    this.#isUsed = true;
    const marks = this.#captions.filter(
      ({ columns }) => columns === ACCESS_COLUMNS || columns.some((column) => cells[this.#indexOf(column)]),
    );
    for (const [index, text] of cells.entries()) {
      const kind = text && (this.#readings[index] ?? readOrder)(text);
      if (!kind) continue;
      const heading = this.header.row.cells[index];
      const source = heading ? `${shown(text)} under ${shown(heading)}` : shown(text);
      marks.push({ source, kind, columns: ACCESS_COLUMNS });
    }
    return marks;
  }

  /** A caption reaches to the next one in its row, as a merged cell does. One that starts the row is a title. */
  #columnsUnder(cells: readonly string[], index: number): readonly AccessColumn[] {
    const next = cells.findIndex((text, at) => at > index && text !== '' && text !== cells[index]);
    const under = ACCESS_COLUMNS.filter((column) => {
      const at = this.#indexOf(column);
      return at >= index && (next === -1 || at < next);
    });
    const startsRow = cells.findIndex(Boolean) === index;
    const isLeftOfAccess = ACCESS_COLUMNS.map((column) => this.#indexOf(column)).every(
      (at) => at === -1 || at > index,
    );
    return startsRow && isLeftOfAccess ? ACCESS_COLUMNS : under;
  }

  #indexOf(column: AccessColumn): number {
    return this.header.columns.get(column)?.[0] ?? -1;
  }
}

/** "Roles to remove (Q3)" is one, and "Remove a role by deleting it from the cell" is not. */
export function isRemovalCaption(text: string): boolean {
  if (!text || text.length > 200) return false;
  const phrases = looseKey(text).split(/[:,;()|–—]| - /);
  const isMixed = /\b(add|grant|give|keep|joiners)\b/i.test(text);
  const isInstruction = /^to \w+ .*,/i.test(text);
  return (
    !isMixed &&
    !isInstruction &&
    phrases.some((phrase) => {
      const words = bare(phrase.replaceAll(/\bq\d\b|\d/g, ''));
      return words === 'leavers' || WHOLE_ORDER.test(words) || TITLE.test(words);
    })
  );
}

function readingUnder(heading: string): Reading {
  const words = bare(wordsOf(heading).replaceAll(/\(.*\)|\by ?\/ ?n\b/g, ''));
  if (isHistory(words) || isName(words) || /^(teams?|title|department)$/.test(words)) return () => undefined;
  if (WHOLE_ORDER.test(words) || /^(removed|revoked)$/.test(words)) {
    return (cell) => (UNTICKED.test(looseKey(cell)) ? undefined : 'decision');
  }
  const decides = DECISION_HEADING.test(words) || KEEP_HEADING.test(words) || accessHeading(words)?.isWish;
  if (!decides || isDescription(words) || /\bby\b/.test(words)) return readOrder;
  const no = KEEP_HEADING.test(words) ? 'decision' : /^approv(ed?|al)$/.test(words) ? 'veto' : undefined;
  const isRecord = /\b(taken|done|completed)\b/.test(words);
  return (cell) => {
    const text = bare(looseKey(cell));
    if (NO.test(text)) return no;
    if (VETO.test(text)) return 'veto';
    if (GIVES.test(text) || !(DECISION.test(text) || WHOLE_ORDER.test(text))) return undefined;
    return isRecord ? 'veto' : 'decision';
  };
}

/** In a column of any other kind, "Disable" or "Offboard" may be about something else. */
function readOrder(cell: string): 'decision' | undefined {
  return cell.length < 60 && /remove|revoke/i.test(cell) && WHOLE_ORDER.test(bare(looseKey(cell)))
    ? 'decision'
    : undefined;
}

/** Without punctuation and symbols at either end. */
function bare(text: string): string {
  return /[\p{L}\p{N}](.*[\p{L}\p{N}])?/u.exec(text.slice(0, 200))?.[0] ?? '';
}
