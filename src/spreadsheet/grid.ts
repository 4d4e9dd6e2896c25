/** What a workbook's cell holds in place of a value: an error, a formula never worked out, or its left neighbour's. */
export type Oddity = 'error' | 'uncomputed' | 'merged';

/** A row that has something in it. */
export interface GridRow {
  /** As a spreadsheet program shows it: empty rows count, and a cell with line breaks does not add any. */
  readonly number: number;
  readonly cells: readonly string[];
  readonly hidden?: boolean;
  /** By column index. */
  readonly oddities?: ReadonlyMap<number, Oddity>;
}

/** The file as a whole cannot be read. The message says why. */
export class SheetError extends Error {
  override readonly name = 'SheetError';

  constructor(
    message: string,
    readonly code: 'INVALID_INPUT' | 'LIMIT_EXCEEDED' = 'INVALID_INPUT',
  ) {
    super(message);
  }
}

/** The most that Excel holds. */
export const MAX_SHEET_ROWS = 1_048_576;

/** Without the invisible characters and odd spaces that pasting brings, or the apostrophe that kept it from being a formula. */
export function cleanCell(text: string): string {
  return text
    .replaceAll(/[\u00AD\u200B-\u200F\u202A-\u202E\u2060\uFEFF]/g, '')
    .replaceAll(/\p{Zs}/gu, ' ')
    .trim()
    .replace(/^'(?=[=+@\d-])/, '');
}

export function columnLetters(index: number): string {
  return (
    (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26))
  );
}

/** For comparing names in any letter case, spacing or Unicode form. */
export function looseKey(text: string): string {
  return text.normalize('NFKC').toLowerCase().replaceAll(/[‘’]/g, "'").replaceAll(/\s+/g, ' ').trim();
}

/** A cell's text, for a message. */
export function shown(text: string): string {
  return JSON.stringify(text.slice(0, 100));
}
