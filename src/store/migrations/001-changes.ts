import { type CreateTableBuilder, type Kysely, sql } from 'kysely';
import type { Dialect } from '../Backend.js';

export async function createChanges(db: Kysely<unknown>, dialect: Dialect): Promise<void> {
  // Kysely leaves SQLite's migrations outside a transaction, and half of one could not be run again.
  if (!db.isTransaction) {
    return db.transaction().execute((transaction) => createChanges(transaction, dialect));
  }

  const numbered = (table: string): CreateTableBuilder<string, 'seq'> =>
    db.schema
      .createTable(table)
      .addColumn('seq', dialect === 'postgres' ? 'serial' : 'integer', (c) => c.primaryKey());

  await db.schema
    .createTable('account')
    .addColumn('id', 'integer', (c) => c.primaryKey())
    .addColumn('launchdarkly_id', 'text', (c) => c.notNull())
    .execute();

  await numbered('changes')
    .addColumn('id', 'text', (c) => c.notNull().unique())
    .addColumn('kind', 'text', (c) => c.notNull())
    .addColumn('status', 'text', (c) => c.notNull())
    .addColumn('actor', 'text', (c) => c.notNull())
    .addColumn('created_at', 'bigint', (c) => c.notNull())
    .addColumn('finished_at', 'bigint')
    .addColumn('idempotency_key', 'text')
    .addColumn('revert_of', 'text')
    .addColumn('revert_at', 'bigint')
    .addColumn('expiry_due', 'bigint')
    .addColumn('unfinished', 'integer', (c) => c.notNull())
    .addColumn('cancel_requested', 'integer', (c) => c.notNull().defaultTo(0))
    .addColumn('runs', 'integer', (c) => c.notNull().defaultTo(0))
    .addColumn('details', 'text', (c) => c.notNull())
    .addUniqueConstraint('changes_idempotency', ['actor', 'idempotency_key'])
    .execute();

  await db.schema
    .createTable('entries')
    .addColumn('change_seq', 'integer', (c) => c.notNull())
    .addColumn('position', 'integer', (c) => c.notNull())
    .addColumn('member_id', 'text')
    .addColumn('email', 'text')
    .addColumn('before_access', 'text')
    .addColumn('after_access', 'text')
    .addColumn('parts', 'integer', (c) => c.notNull())
    .addColumn('team_roles', 'text', (c) => c.notNull())
    .addColumn('outcome', 'text', (c) => c.notNull())
    .addColumn('reason', 'text')
    .addColumn('left_as', 'text')
    .addPrimaryKeyConstraint('entries_key', ['change_seq', 'position'])
    .$call((table) => (dialect === 'sqlite' ? table.modifyEnd(sql`without rowid`) : table))
    .execute();

  await numbered('batches')
    .addColumn('change_seq', 'integer', (c) => c.notNull())
    .addColumn('state', 'text', (c) => c.notNull())
    .addColumn('member_ids', 'text', (c) => c.notNull())
    .addColumn('spared', 'text')
    .addColumn('bodies', 'text', (c) => c.notNull())
    .execute();

  const indexes = [
    ['changes', 'status', 'seq'],
    ['changes', 'actor', 'seq'],
    ['changes', 'created_at'],
    ['changes', 'revert_of'],
    ['changes', 'expiry_due'],
    ['changes', 'unfinished'],
    ['entries', 'member_id', 'change_seq'],
    ['batches', 'change_seq'],
    ['batches', 'state'],
  ] as const;
  for (const [table, ...columns] of indexes) {
    await db.schema.createIndex(`${table}_by_${columns[0]}`).on(table).columns(columns).execute();
  }
}
