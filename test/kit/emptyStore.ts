import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openSqlite } from '../../src/store/openSqlite.js';
import { Store } from '../../src/store/Store.js';
import { STORE_LIMITS } from '../../src/store/StoreLimits.js';
import { runSql } from './database.js';

let emptyStore: Promise<Buffer> | undefined;

async function migrateOnce() {
  const directory = mkdtempSync(join(tmpdir(), 'rolecall-test-'));
  try {
    await (await Store.open(openSqlite(directory, STORE_LIMITS))).close();
    await runSql({ ROLECALL_DATA_DIR: directory }, 'pragma wal_checkpoint(truncate)');
    return readFileSync(join(directory, 'rolecall.db'));
  } finally {
    rmSync(directory, { recursive: true });
  }
}

/** Puts a new SQLite store in the directory. Migrating each one would be half the cost of starting a server. */
export async function copyEmptyStore(directory: string) {
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  writeFileSync(join(directory, 'rolecall.db'), await (emptyStore ??= migrateOnce()));
}
