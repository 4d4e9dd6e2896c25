import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import Database from 'libsql';
import pg from 'pg';
import { onTestFinished } from 'vitest';

/** With this set, every test gets a database of its own on that server instead of a SQLite file. */
const POSTGRES_URL = process.env.ROLECALL_TEST_POSTGRES_URL;

async function postgres(url: string, text: string) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

export async function temporaryDatabase() {
  if (!POSTGRES_URL) return undefined;
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await postgres(POSTGRES_URL, `create database ${name}`);
  onTestFinished(async () => {
    await postgres(POSTGRES_URL, `drop database ${name} with (force)`);
  });
  return new URL(`/${name}`, POSTGRES_URL).href;
}

/** Runs SQL on a world's store, behind its server's back. */
export async function runSql(env: Record<string, string | undefined>, text: string): Promise<unknown[]> {
  if (env.DATABASE_URL) return postgres(env.DATABASE_URL, text);
  const database = new Database(join(env.ROLECALL_DATA_DIR, 'rolecall.db'), { timeout: 5000 });
  try {
    return text.startsWith('select') ? database.prepare(text).all() : (database.exec(text), []);
  } finally {
    database.close();
  }
}

/** Makes inserts into a table fail, until the returned function is called. */
export async function refuseInserts(env: Record<string, string | undefined>, table: string) {
  const [refuse, allow] = env.DATABASE_URL
    ? [
        `alter table ${table} add constraint full_disk check (false) not valid`,
        `alter table ${table} drop constraint full_disk`,
      ]
    : [
        `create trigger full_disk before insert on ${table} begin select raise(abort, 'full_disk'); end`,
        'drop trigger full_disk',
      ];
  await runSql(env, refuse);
  return () => runSql(env, allow);
}
