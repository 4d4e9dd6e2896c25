import { setTimeout as sleep } from 'node:timers/promises';
import { type CompiledQuery, type DatabaseConnection, type QueryResult, SelectQueryNode } from 'kysely';
import Database from 'libsql';
import { LRUCache } from 'lru-cache';
import { StoreUnavailable } from '../Backend.js';

const RETRY_MS = 20;

/** By SQLite's primary result code. */
const [BUSY, READONLY, IOERR, CORRUPT, FULL, CANTOPEN, NOTADB] = [5, 8, 10, 11, 13, 14, 26];
const DAMAGED = 'its file is damaged. Restore a backup.';
const OUTAGES: Partial<Record<number, string>> = {
  [BUSY]: 'another program has locked its file. Try again; if it lasts, close that program.',
  [READONLY]: 'its files are read-only. Make ROLECALL_DATA_DIR and the files in it writable.',
  [IOERR]: 'its disk is full, read-only or failing. Check the disk of ROLECALL_DATA_DIR.',
  [FULL]: 'its disk is full. Free some space for ROLECALL_DATA_DIR.',
  [CANTOPEN]: 'its files cannot be opened. Check that ROLECALL_DATA_DIR is writable and has free space.',
  [CORRUPT]: DAMAGED,
  [NOTADB]: DAMAGED,
};

/**
 * libsql cannot reset a prepared statement that met SQLITE_BUSY, and no commit succeeds while one is open.
 * So every write first takes the file's lock through `exec`, which leaves nothing behind.
 */
export class SqliteConnection implements DatabaseConnection {
  /** Whether the disk has refused a write since this was last cleared. */
  diskFailed = false;
  /** When the present user began to wait, so that those in a queue do not each wait in full. */
  askedAt = 0;
  #database: Database.Database | undefined;
  #closed = false;
  // Statements hold native memory that the garbage collector is slow to notice, so each is prepared once.
  readonly #statements = new LRUCache<string, Database.Statement>({
    max: 200,
    memoMethod: (text) => this.#open().prepare(text),
  });

  constructor(
    private readonly file: string,
    private readonly role: 'reader' | 'writer',
    private readonly busyMs: number,
  ) {}

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    const needsLock =
      this.role === 'writer' && !SelectQueryNode.is(query.query) && !this.#database?.inTransaction;
    if (!needsLock) return this.#run(query);
    await this.begin();
    try {
      const result = this.#run<Row>(query);
      this.commit();
      return result;
    } finally {
      this.rollback();
    }
  }

  streamQuery(): never {
    throw new Error('The store does not stream.');
  }

  /** Waits between tries, since SQLite's own waiting would stop every other request. */
  async begin(): Promise<void> {
    for (;;) {
      try {
        this.#open().exec(this.role === 'writer' ? 'begin immediate' : 'begin');
        return;
      } catch (error) {
        const mayWait = codeOf(error) === BUSY && performance.now() - this.askedAt < this.busyMs;
        if (!mayWait) throw this.#explained(error);
      }
      await sleep(RETRY_MS);
    }
  }

  commit(): void {
    try {
      this.#open().exec('commit');
    } catch (error) {
      throw this.#explained(error);
    }
  }

  /** After some failures SQLite has rolled back by itself. A failure here must not hide the first. */
  rollback(): void {
    try {
      if (this.#database?.inTransaction) this.#database.exec('rollback');
    } catch {
      this.#discard();
    }
  }

  close(): void {
    this.#closed = true;
    this.#discard();
  }

  #run<Row>({ sql, parameters }: CompiledQuery): QueryResult<Row> {
    try {
      const statement = this.#statements.memo(sql);
      // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- Kysely derives the type from the query.
      if (statement.reader) return { rows: statement.all(parameters) as Row[] };
      return { rows: [], numAffectedRows: BigInt(statement.run(parameters).changes) };
    } catch (error) {
      this.#statements.delete(sql);
      // Only a read can still meet a lock. Left open, it would hold this connection to an old snapshot.
      if (codeOf(error) === BUSY) {
        this.rollback();
        this.#discard();
      }
      throw this.#explained(error);
    }
  }

  #open(): Database.Database {
    if (this.#closed) throw new StoreUnavailable('the server is stopping. Try again.');
    if (this.#database) return this.#database;
    const database = new Database(this.file, { timeout: this.role === 'writer' ? 0 : 1000 });
    try {
      // Full sync: a batch's intent has to outlive a power cut, since the write that follows it will.
      database.exec('pragma journal_mode = wal; pragma synchronous = full; pragma cache_size = -16000');
    } catch (error) {
      database.close();
      throw error;
    }
    return (this.#database = database);
  }

  #discard(): void {
    this.#statements.clear();
    this.#database?.close();
    this.#database = undefined;
  }

  #explained(error: unknown): unknown {
    const code = codeOf(error);
    if (code === FULL || code === IOERR) this.diskFailed = true;
    const outage = OUTAGES[code];
    return outage ? new StoreUnavailable(outage) : error;
  }
}

function codeOf(error: unknown): number {
  if (!(error instanceof Error)) return 0;
  if ('rawCode' in error && typeof error.rawCode === 'number') return error.rawCode & 0xff;
  // libsql gives no code when it cannot open a file.
  return /unable to open/i.test(error.message) ? CANTOPEN : 0;
}
