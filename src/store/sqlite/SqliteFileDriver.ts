import type { DatabaseConnection, Dialect, Driver } from 'kysely';
import { SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler } from 'kysely';
import pLimit from 'p-limit';
import type { SqliteConnection } from './SqliteConnection.js';

/** Lends one connection to one user at a time. */
export class SqliteFileDriver implements Driver {
  readonly #turns = pLimit(1);
  #release: (() => void) | undefined;

  constructor(readonly connection: SqliteConnection) {}

  get inUse(): boolean {
    return this.#release !== undefined;
  }

  get dialect(): Dialect {
    return {
      createDriver: () => this,
      createAdapter: () => new SqliteAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
    };
  }

  async init(): Promise<void> {}

  acquireConnection(): Promise<DatabaseConnection> {
    const askedAt = performance.now();
    return new Promise((lend) => {
      void this.#turns(
        () =>
          new Promise<void>((release) => {
            this.#release = release;
            this.connection.askedAt = askedAt;
            lend(this.connection);
          }),
      );
    });
  }

  async releaseConnection(): Promise<void> {
    this.#release?.();
    this.#release = undefined;
  }

  beginTransaction(): Promise<void> {
    return this.connection.begin();
  }

  async commitTransaction(): Promise<void> {
    this.connection.commit();
  }

  async rollbackTransaction(): Promise<void> {
    this.connection.rollback();
  }

  destroy(): Promise<void> {
    return this.#turns(() => this.connection.close());
  }
}
