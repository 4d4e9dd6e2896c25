import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Kysely, SqliteDialect, type SqliteStatement } from 'kysely';
import Database from 'libsql';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { type Backend, type Claim, StoreError } from './Backend.js';
import type { Tables } from './tables.js';

/** One process has the store to itself, so its locks cannot be lost and nobody else needs telling. */
export function openSqlite(directory: string): Backend {
  const guard = lockDirectory(directory);
  const file = join(directory, 'rolecall.db');
  const writer = connect(file);
  const reader = connect(file);
  const turns = pLimit(1);
  const held: Claim = { assertHeld: () => {}, release: () => Promise.resolve() };
  return {
    dialect: 'sqlite',
    writer,
    reader,
    withWriteLock: (work) => turns(() => work(held)),
    claim: () => Promise.resolve(held),
    announce: () => {},
    onAnnouncement: () => {},
    async close() {
      await reader.destroy();
      await writer.destroy();
      guard.exec('rollback');
      guard.close();
    },
  };
}

/** An open exclusive transaction is a lock that the system drops when the process dies, however it dies. */
function lockDirectory(directory: string): Database.Database {
  let guard: Database.Database | undefined;
  try {
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    guard = new Database(join(directory, 'rolecall.lock'), { timeout: 0 });
    guard.exec('begin exclusive');
    return guard;
  } catch (error) {
    guard?.close();
    const cause = error instanceof Error ? error.message : String(error);
    throw new StoreError(
      /locked|busy/i.test(cause)
        ? `Another Rolecall process is using the store in ${directory}. Stop it, give this one its own ROLECALL_DATA_DIR, or set DATABASE_URL to run several replicas on PostgreSQL.`
        : `The store in ${directory} cannot be opened (${cause}). Set ROLECALL_DATA_DIR to a directory that this user can write to.`,
    );
  }
}

function connect(file: string): Kysely<Tables> {
  const open = (): Database.Database => {
    const database = new Database(file, { timeout: 1000 });
    // Full sync: a batch's intent has to outlive a power cut, since the write that follows it will.
    database.exec('pragma journal_mode = wal; pragma synchronous = full; pragma cache_size = -16000');
    return database;
  };
  let database: Database.Database | undefined;
  // Statements hold native memory that the garbage collector is slow to notice, so each is prepared once.
  const statements = new LRUCache<string, SqliteStatement>({
    max: 200,
    memoMethod: (text) => {
      const statement = (database ??= open()).prepare(text);
      return {
        reader: statement.reader,
        all: (parameters) => statement.all(parameters),
        run: (parameters) => statement.run(parameters),
        iterate: (parameters) => statement.iterate(parameters),
      };
    },
  });
  const prepare = (text: string): SqliteStatement => statements.memo(text);
  return new Kysely({
    dialect: new SqliteDialect({ database: { prepare, close: () => database?.close() } }),
  });
}
