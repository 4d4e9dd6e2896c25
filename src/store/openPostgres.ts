import { randomUUID } from 'node:crypto';
import { Kysely, PostgresDialect } from 'kysely';
import pLimit from 'p-limit';
import pg from 'pg';
import { type Backend, StoreError } from './Backend.js';
import { PostgresSession } from './PostgresSession.js';
import type { Tables } from './tables.js';

const CHANNEL = 'rolecall_changes';
/** A change is locked under its number, and those start at 1. */
const WRITE_LOCK = 0;
const HEARTBEAT_MS = 2000;

export async function openPostgres(url: string): Promise<Backend> {
  const config = {
    connectionString: url,
    application_name: 'rolecall',
    keepAlive: true,
    connectionTimeoutMillis: 10_000,
  };
  const bounded = { ...config, query_timeout: 60_000 };
  const replica = randomUUID();
  let listener: ((changeId: string) => void) | undefined;

  const claims = new PostgresSession(bounded, (client) => {
    client.on('notification', ({ payload = '' }) => {
      const [sender, changeId] = payload.split(' ');
      if (sender !== replica && changeId) listener?.(changeId);
    });
    return client.query(`listen ${CHANNEL}`);
  });
  await claims.query('select 1').catch((error: unknown) => {
    const cause =
      error instanceof Error ? error.message || String(Reflect.get(error, 'code')) : String(error);
    throw new StoreError(
      `PostgreSQL cannot be reached (${cause}). Check DATABASE_URL, and that the database exists.`,
    );
  });
  // Finds a dead connection, and listens again on a new one. Watchers poll meanwhile, so a failure loses nothing.
  const heartbeat = setInterval(() => void claims.query('select 1').catch(() => {}), HEARTBEAT_MS).unref();
  // Waiting for a lock blocks its connection, so the write lock has its own.
  const writing = new PostgresSession(config);
  const turns = pLimit(1);

  const pool = new pg.Pool({ ...bounded, max: 10 });
  // A lost connection fails the query that is using it. Unheard, the event would end the process too.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });

  return {
    dialect: 'postgres',
    writer: db,
    reader: db,
    withWriteLock: (work) =>
      turns(async () => {
        const lock = await writing.lock(WRITE_LOCK);
        try {
          return await work(lock);
        } finally {
          await lock.release();
        }
      }),
    claim: (changeSeq) => claims.tryLock(changeSeq),
    announce(changeId) {
      claims.query('select pg_notify($1, $2)', [CHANNEL, `${replica} ${changeId}`]).catch(() => {});
    },
    onAnnouncement: (newListener) => void (listener = newListener),
    async close() {
      clearInterval(heartbeat);
      await Promise.all([claims.close(), writing.close(), db.destroy()]);
    },
  };
}
