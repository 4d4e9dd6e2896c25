import { setImmediate as breathe } from 'node:timers/promises';
import { type Kysely, type RawBuilder, sql } from 'kysely';
import { chunksOf } from '../common/page.js';
import type { Dialect } from './Backend.js';
import type { Entry } from '../changes/change.js';
import { entryValues } from './rows.js';
import type { Tables } from './tables.js';

export const ENTRIES_PER_STATEMENT = 1000;

/** Inserts or updates entries. They travel as one JSON parameter, far cheaper than a parameter for each value. */
export async function saveEntries(
  db: Kysely<Tables>,
  dialect: Dialect,
  changeSeq: number,
  entries: readonly Entry[],
): Promise<void> {
  await inStatements(entries, async (chunk) => {
    const rows = jsonRows(dialect, chunk.map(entryValues));
    await sql`
      insert into entries (change_seq, position, member_id, email, before_access, after_access,
        parts, team_roles, outcome, reason, left_as)
      select cast(${changeSeq} as integer), cast(value ->> 0 as integer), value ->> 1, value ->> 2, value ->> 3,
        value ->> 4, cast(value ->> 5 as integer), value ->> 6, value ->> 7, value ->> 8, value ->> 9
      from ${rows} where true
      on conflict (change_seq, position) do update set
        before_access = excluded.before_access, after_access = excluded.after_access,
        team_roles = excluded.team_roles, outcome = excluded.outcome, reason = excluded.reason,
        left_as = excluded.left_as`.execute(db);
  });
}

export async function saveUpdated(
  db: Kysely<Tables>,
  dialect: Dialect,
  changeSeq: number,
  positions: readonly number[],
): Promise<void> {
  await inStatements(positions, async (chunk) => {
    await sql`
      update entries set outcome = 'UPDATED'
      where change_seq = ${changeSeq} and position in (select cast(value as integer) from ${jsonRows(dialect, chunk)})`.execute(
      db,
    );
  });
}

/** A table with one row for each item, in the column `value`. */
function jsonRows(dialect: Dialect, items: readonly unknown[]): RawBuilder<unknown> {
  const json = JSON.stringify(items);
  return dialect === 'postgres' ? sql`jsonb_array_elements(${json}::jsonb)` : sql`json_each(${json})`;
}

async function inStatements<Item>(
  items: readonly Item[],
  run: (chunk: Item[]) => Promise<void>,
): Promise<void> {
  for (const [index, chunk] of chunksOf(items, ENTRIES_PER_STATEMENT).entries()) {
    // SQLite runs on this thread, so other requests only get a turn between statements.
    if (index > 0) await breathe();
    await run(chunk);
  }
}
