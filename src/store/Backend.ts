import type { Kysely } from 'kysely';
import type { Tables } from './tables.js';

export type Dialect = 'sqlite' | 'postgres';

export interface Lock {
  /** Throws if the connection that held the lock has been lost. */
  assertHeld(): void;
}

export interface Claim extends Lock {
  release(): Promise<void>;
}

/** What differs between the databases. The tables and queries are the same for both. */
export interface Backend {
  readonly dialect: Dialect;
  readonly writer: Kysely<Tables>;
  /** Does not wait behind a long transaction on `writer`. */
  readonly reader: Kysely<Tables>;
  /** One holder for the whole account at a time, in the order of asking. */
  withWriteLock<Result>(work: (lock: Lock) => Promise<Result>): Promise<Result>;
  /** The right to run one change, or null if another process has it. It ends with the process. */
  claim(changeSeq: number): Promise<Claim | null>;
  /** Tells the other processes that a change has moved on. */
  announce(changeId: string): void;
  onAnnouncement(listener: (changeId: string) => void): void;
  close(): Promise<void>;
}

/** The store cannot be used as configured. The message says why, and what to do. */
export class StoreError extends Error {
  override readonly name = 'StoreError';
}
