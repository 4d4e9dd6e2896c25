import { setImmediate as breathe } from 'node:timers/promises';
import { type RawBuilder, sql } from 'kysely';
import { chunksOf } from '../common/page.js';
import type { Dialect } from './Backend.js';

export const ROWS_PER_STATEMENT = 1000;

/** A list for `in`. It is one parameter, so lists of any length share one prepared statement. */
export function textList(dialect: Dialect, texts: readonly string[]): RawBuilder<string> {
  const json = JSON.stringify(texts);
  return dialect === 'postgres'
    ? sql`(select jsonb_array_elements_text(${json}::jsonb))`
    : sql`(select value from json_each(${json}))`;
}

/** A table with one row for each item, in the column `value`. */
export function jsonRows(dialect: Dialect, items: readonly unknown[]): RawBuilder<unknown> {
  const json = JSON.stringify(items);
  return dialect === 'postgres' ? sql`jsonb_array_elements(${json}::jsonb)` : sql`json_each(${json})`;
}

export async function inStatements<Item>(
  items: readonly Item[],
  run: (chunk: Item[]) => Promise<void>,
): Promise<void> {
  for (const [index, chunk] of chunksOf(items, ROWS_PER_STATEMENT).entries()) {
    // SQLite runs on this thread, so other requests only get a turn between statements.
    if (index > 0) await breathe();
    await run(chunk);
  }
}
