import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { startCli } from '../kit/cli.js';
import { Client } from '../kit/Client.js';
import { rolesOf } from '../kit/temporary.js';
import { HOUR } from '../kit/TestClock.js';
import { elapse } from '../kit/time.js';
import { KEYS, World } from '../kit/World.js';

const onSqlite = { members: { ana: {} }, env: { DATABASE_URL: undefined } };
const promote = { emails: mail('ana'), role: 'WRITER' as const };

it('writes and expiries go on after another program has locked the SQLite file', async () => {
  const world = await World.start({ ...onSqlite, storeLimits: { busyMs: 50 } });
  const options = { dryRun: true, durationMinutes: 30 };
  const { id } = (await world.api.run(op.ReplaceRolesDocument, { ...promote, options })).change;
  const other = new Database(join(world.env.ROLECALL_DATA_DIR, 'rolecall.db'), { timeout: 5000 });
  other.exec('begin immediate');
  const { errors } = await world.api.post(op.ApplyDocument, { id });
  expect([errors[0].message, world.writes]).toEqual([expect.stringContaining('has locked its file'), []]);
  other.exec('rollback');
  other.close();

  await world.api.run(op.ApplyDocument, { id });
  expect((await world.api.ended(id)).status).toBe('SUCCEEDED');
  await elapse(world, HOUR);
  expect(rolesOf(world, 'ana')).toBe('READER');
});

it.runIf(process.platform === 'linux')('a disk that takes no writes is named, until it does', async () => {
  const world = await World.prepare(onSqlite);
  const server = startCli(['serve'], world.env);
  const api = new Client(await server.address(), KEYS.portal);
  const limitFiles = (bytes: string) =>
    execFileSync('prlimit', [`--pid=${server.child.pid}`, `--fsize=${bytes}:`]);
  const ready = () => fetch(`${api.url}/readyz`);
  const plain = expect.stringContaining('its disk is full');

  limitFiles('1');
  await expect.poll(async () => (await ready()).status, { timeout: 10_000 }).toBe(503);
  expect(await (await ready()).json()).toMatchObject({ storeWorks: false, storeProblem: plain });
  const { errors } = await api.post(op.ReplaceRolesDocument, promote);
  expect([errors[0].message, world.writes]).toEqual([plain, []]);
  expect(server.output()).not.toMatch(/cannot rollback| {4}at /);

  limitFiles('unlimited');
  expect((await ready()).status).toBe(200);
  const { change } = await api.run(op.ReplaceRolesDocument, promote);
  expect((await api.ended(change.id)).status).toBe('SUCCEEDED');
});

/** File modes do not bind root, but SQLite only reads a file whose header asks for a later writer. */
function makeReadOnly(file: string) {
  const database = new Database(file);
  database.exec('create table other (id)');
  database.close();
  writeFileSync(file, readFileSync(file).fill(3, 18, 19));
}

it.each([
  ['read-only', makeReadOnly],
  ['cannot be opened', (file: string) => mkdirSync(file)],
  ['damaged', (file: string) => writeFileSync(file, 'not a database'.repeat(100))],
])('a start on an unusable file names the cause: %s', async (cause, spoil) => {
  const world = await World.prepare(onSqlite);
  mkdirSync(world.env.ROLECALL_DATA_DIR);
  spoil(join(world.env.ROLECALL_DATA_DIR, 'rolecall.db'));
  await expect(world.addServer()).rejects.toThrow(new RegExp(`store is unavailable.*${cause}`));
});
