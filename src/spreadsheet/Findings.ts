import type { Warning } from '../changes/model/change.js';
import type { Problems, UserErrorCode } from '../common/Problems.js';
import { readIndexes } from './findHeader.js';
import { columnLetters, type GridRow, shown } from './grid.js';
import type { Sheet } from './readSheet.js';

/** Notes a problem with the row that is being read. */
export type Report = (message: string, code?: UserErrorCode) => undefined;

/** It is stored with the change, in JSON. */
export interface SheetReport {
  readonly readColumns: readonly string[];
  readonly ignoredColumns: readonly string[];
  readonly ignoredRows: readonly number[];
  readonly ignoredRowCount: number;
  readonly isAccessReview: boolean;
}

/** Past this many, a file is the wrong one, and looking for each near match would only hold the server up. */
const MAX_PROBLEMS = 1000;
const MOST_LISTED = 100;
const MOST_NAMED = { rows: 5, columns: 20 };

/** What an import has to tell about its file: what refuses it, what was not acted on, and what was passed over. */
export class Findings {
  readonly #refusals: { number?: number; code: UserErrorCode; message: string }[] = [];
  readonly #passedOver: number[] = [];
  readonly #ignored = new Map<string, { columns: Set<number>; rows: Set<number> }>();

  constructor(private readonly sheet: Sheet) {}

  get isFull(): boolean {
    return this.#refusals.length >= MAX_PROBLEMS;
  }

  get isRefused(): boolean {
    return this.#refusals.length > 0;
  }

  refuse({ number }: GridRow, message: string, code: UserErrorCode = 'INVALID_INPUT'): undefined {
    this.#refusals.push({ number, code, message: `Row ${number}: ${message}` });
  }

  refuseFile(message: string): void {
    this.#refusals.push({ code: 'INVALID_INPUT', message });
  }

  /** In the order of the rows. */
  addRefusalsTo(problems: Problems, argument: string): void {
    const last = Number.MAX_SAFE_INTEGER;
    const sorted = this.#refusals.toSorted((a, b) => (a.number ?? last) - (b.number ?? last));
    for (const { number, code, message } of sorted.slice(0, MAX_PROBLEMS)) {
      problems.add(code, number ? [argument, number] : [argument], message);
    }
    if (this.isFull) problems.invalid([argument], 'There may be more problems. Mend these first.');
  }

  passOver({ number }: GridRow): void {
    this.#passedOver.push(number);
  }

  /** Cells with the same `why` are told of in one sentence. */
  ignore({ number }: GridRow, columns: readonly number[], why: string): void {
    const cells = this.#ignored.get(why) ?? { columns: new Set(), rows: new Set() };
    this.#ignored.set(why, cells);
    cells.rows.add(number);
    for (const index of columns) cells.columns.add(index);
  }

  get warnings(): Warning[] {
    const { unreadSheets } = this.sheet;
    if (this.#ignored.size + unreadSheets.length === 0) return [];
    const sentences = Array.from(this.#ignored, ([why, { columns, rows }]) => {
      const names = [...columns].map((index) => shown(this.#nameOf(index)));
      const numbers = [...rows].toSorted((a, b) => a - b).map(String);
      const where = `${rows.size === 1 ? 'Row' : 'Rows'} ${firstOf(numbers, MOST_NAMED.rows)}`;
      return `${where}${names.length > 0 ? `, under ${firstOf(names, MOST_NAMED.columns)}` : ''}: ${why}`;
    });
    for (const name of unreadSheets) {
      sentences.push(
        `The sheet ${shown(name)} was not read, since none of its rows names both a member and access.`,
      );
    }
    const memberCount = new Set([...this.#ignored.values()].flatMap(({ rows }) => [...rows])).size;
    return [{ code: 'CELLS_IGNORED', memberCount, message: sentences.join(' ') }];
  }

  get report(): SheetReport {
    const { header, rows } = this.sheet;
    const read = readIndexes(header);
    const passedOver = new Set(this.#passedOver);
    const used = new Set(header.row.cells.flatMap((text, index) => (text ? [index] : [])));
    for (const { number, cells } of rows) {
      if (!passedOver.has(number)) cells.forEach((text, index) => text && used.add(index));
    }
    const names = (isRead: boolean): string[] =>
      [...used]
        .filter((index) => read.has(index) === isRead)
        .toSorted((a, b) => a - b)
        .map((index) => this.#nameOf(index).slice(0, 200));
    return {
      readColumns: names(true),
      ignoredColumns: names(false),
      ignoredRows: [...passedOver].toSorted((a, b) => a - b).slice(0, MOST_LISTED),
      ignoredRowCount: passedOver.size,
      isAccessReview: header.isReview,
    };
  }

  #nameOf(index: number): string {
    return this.sheet.header.row.cells[index] || `Column ${columnLetters(index)}`;
  }
}

function firstOf(items: readonly string[], most: number): string {
  const more = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).join(', ') + more;
}
