/** How long the store is waited for. `heartbeatMs + answerMs` must stay below `leaseMs`, so that a replica gives its locks up before they pass on. */
export interface StoreLimits {
  /** SQLite: for another program's write lock. */
  readonly busyMs: number;
  /** PostgreSQL: between signs of life on a connection that can hold locks. */
  readonly heartbeatMs: number;
  /** PostgreSQL: for a new connection, or the answer to a statement that takes no work. */
  readonly answerMs: number;
  /** PostgreSQL: until the server ends a session that it has not heard from, which frees its locks. */
  readonly leaseMs: number;
  /** PostgreSQL: for the answer to any other statement. */
  readonly queryMs: number;
}

export const STORE_LIMITS: StoreLimits = {
  busyMs: 2000,
  heartbeatMs: 2000,
  answerMs: 10_000,
  leaseMs: 25_000,
  queryMs: 40_000,
};
