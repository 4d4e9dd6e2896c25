import pLimit from 'p-limit';
import pg from 'pg';
import type { Claim } from './Backend.js';

/** Rolecall's advisory locks all have this first key, which keeps them apart from other programs'. */
const LOCK_SPACE = 0x526f6c65;

/** Has the server notice within half a minute that a replica's machine is gone, and never end a wait for a lock. */
const SETTINGS = `
  set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3;
  set statement_timeout = 0; set lock_timeout = 0`;

interface Connection {
  readonly client: pg.Client;
  lost: boolean;
}

/** One long-lived connection. PostgreSQL frees its advisory locks when it ends, however it ends. */
export class PostgresSession {
  readonly #oneAtATime = pLimit(1);
  #connection: Connection | undefined;
  #closed = false;

  constructor(
    private readonly config: pg.ClientConfig,
    private readonly onConnect?: (client: pg.Client) => Promise<unknown>,
  ) {}

  async query(text: string, values: unknown[] = []): Promise<void> {
    await this.#run((connection) => connection.client.query(text, values));
  }

  /** Waits for the lock. PostgreSQL grants it to waiters in turn. */
  lock(key: number): Promise<Claim> {
    return this.#run(async (connection) => {
      await connection.client.query('select pg_advisory_lock($1, $2)', [LOCK_SPACE, key]);
      return this.#claim(connection, key);
    });
  }

  tryLock(key: number): Promise<Claim | null> {
    return this.#run(async (connection) => {
      const query = 'select pg_try_advisory_lock($1, $2) as taken';
      const { rows } = await connection.client.query<{ taken: boolean }>(query, [LOCK_SPACE, key]);
      return rows[0]?.taken ? this.#claim(connection, key) : null;
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    if (this.#connection) await drop(this.#connection);
  }

  /** Connects when needed. After any failure the connection's locks are in doubt, so it is given up. */
  #run<Result>(work: (connection: Connection) => Promise<Result>): Promise<Result> {
    return this.#oneAtATime(async () => {
      if (this.#closed) throw new Error('The store is closed.');
      let connection = this.#connection;
      try {
        if (!connection || connection.lost) {
          connection = this.#connection = watched(new pg.Client(this.config));
          await connection.client.connect();
          await connection.client.query(SETTINGS);
          await this.onConnect?.(connection.client);
        }
        return await work(connection);
      } catch (error) {
        if (connection) await drop(connection);
        throw error;
      }
    });
  }

  #claim(connection: Connection, key: number): Claim {
    return {
      assertHeld() {
        if (connection.lost) throw new Error('The connection to PostgreSQL was lost, and its locks with it.');
      },
      release: () =>
        this.#oneAtATime(async () => {
          if (connection.lost) return;
          await connection.client
            .query('select pg_advisory_unlock($1, $2)', [LOCK_SPACE, key])
            .catch(() => drop(connection));
        }),
    };
  }
}

function watched(client: pg.Client): Connection {
  const connection = { client, lost: false };
  const lose = (): void => void (connection.lost = true);
  client.on('error', lose).on('end', lose);
  return connection;
}

async function drop(connection: Connection): Promise<void> {
  connection.lost = true;
  await connection.client.end().catch(() => {});
}
