import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import pg from 'pg';

export const POSTGRES_URL = process.env.ROLECALL_TEST_POSTGRES_URL;

const HOW = 'Run this scenario under "POSTGRES_FSYNC=on .ci/with-postgres".';

export async function temporaryDatabase(): Promise<{ url: string; drop: () => Promise<unknown> }> {
  assert.ok(POSTGRES_URL, HOW);
  assert.deepEqual(await run('show fsync'), [{ fsync: 'on' }], HOW);
  const name = `bench_${randomUUID().replaceAll('-', '')}`;
  await run(`create database ${name}`);
  return {
    url: new URL(`/${name}`, POSTGRES_URL).href,
    drop: () => run(`drop database ${name} with (force)`),
  };
}

async function run(statement: string): Promise<unknown[]> {
  const client = new pg.Client(POSTGRES_URL);
  await client.connect();
  try {
    return (await client.query(statement)).rows;
  } finally {
    await client.end();
  }
}
