import { type Kysely, sql } from 'kysely';

export async function addTimelines(db: Kysely<unknown>): Promise<void> {
  const columns = [
    ['changes', 'written_at', 'bigint'],
    ['entries', 'written_at', 'bigint'],
    ['entries', 'notes', 'text'],
  ] as const;
  for (const [table, column, type] of columns) {
    await db.schema.alterTable(table).addColumn(column, type).execute();
  }

  await db.schema
    .createTable('timelines')
    .addColumn('member_id', 'text', (c) => c.primaryKey())
    .addColumn('email', 'text')
    .addColumn('timeline', 'text', (c) => c.notNull())
    .addColumn('watch_at', 'bigint')
    .execute();

  await db.schema
    .createTable('holds')
    .addColumn('member_id', 'text', (c) => c.notNull())
    .addColumn('change_id', 'text', (c) => c.notNull())
    .addColumn('ends_at', 'bigint', (c) => c.notNull())
    .addPrimaryKeyConstraint('holds_key', ['member_id', 'change_id'])
    .execute();

  await db.schema
    .createTable('pins')
    .addColumn('email', 'text', (c) => c.notNull())
    .addColumn('member_id', 'text', (c) => c.notNull())
    .addPrimaryKeyConstraint('pins_key', ['email', 'member_id'])
    .execute();

  await db.schema
    .createTable('meanings')
    .addColumn('change_seq', 'integer', (c) => c.primaryKey())
    .addColumn('meaning', 'text', (c) => c.notNull())
    .execute();

  await db.schema
    .createTable('sessions')
    .addColumn('token_hash', 'text', (c) => c.primaryKey())
    .addColumn('session', 'text', (c) => c.notNull())
    .addColumn('ends_at', 'bigint', (c) => c.notNull())
    .execute();

  await db.schema
    .createTable('notifications')
    .addColumn('id', 'text', (c) => c.notNull())
    .addColumn('receiver', 'text', (c) => c.notNull())
    .addColumn('notice', 'text', (c) => c.notNull())
    .addColumn('created_at', 'bigint', (c) => c.notNull())
    .addColumn('due_at', 'bigint')
    .addColumn('attempts', 'integer', (c) => c.notNull())
    .addPrimaryKeyConstraint('notifications_key', ['id', 'receiver'])
    .execute();

  const indexes = [
    ['notifications', 'receiver', 'due_at'],
    ['changes', 'written_at'],
    ['timelines', 'watch_at'],
    ['holds', 'ends_at', 'member_id'],
  ] as const;
  for (const [table, ...names] of indexes) {
    await db.schema.createIndex(`${table}_by_${names[0]}`).on(table).columns(names).execute();
  }

  // Timelines are built at start-up for the changes marked here, beside those that were marked already.
  await sql`
    update changes set expiry_due = revert_at
    where revert_at is not null
      and (status = 'RUNNING'
        or id in (select revert_of from changes where unfinished = 1 and actor = 'rolecall:expiry'))`.execute(
    db,
  );
}
