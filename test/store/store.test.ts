import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { startCli } from '../kit/cli.js';
import { runSql } from '../kit/database.js';
import { World } from '../kit/World.js';

it('a second process on one SQLite file is refused', async () => {
  const world = await World.start({ env: { DATABASE_URL: undefined } });
  expect(await startCli(['serve'], world.env).exited).toEqual({
    code: 1,
    output: expect.stringMatching(/Another Rolecall process.*DATABASE_URL/),
  });
  expect((await world.api.run(op.ListChangesDocument, {})).totalCount).toBe(0);
});

it("a store refuses another account's token", async () => {
  const world = await World.start();
  world.sandbox.account.id = 'account-2';
  await expect(world.restart()).rejects.toThrow(
    /belongs to LaunchDarkly account account-1.*is for account account-2/,
  );
});

it('the account is checked before any change if it could not be at start-up', async () => {
  const world = await World.start({ members: { ana: {} } });
  world.sandbox.account.id = 'account-2';
  world.sandbox.inject({ kind: 'status', status: 401 });
  await world.restart();
  const { errors } = await world.api.post(op.ReplaceRolesDocument, { emails: mail('ana'), role: 'WRITER' });
  expect([errors[0].message, world.writes]).toEqual([
    expect.stringContaining('belongs to LaunchDarkly account account-1'),
    [],
  ]);
});

it('a store from a newer release is refused', async () => {
  const world = await World.start();
  const table = world.env.DATABASE_URL ? 'rolecall_migration' : 'kysely_migration';
  await runSql(world.env, `insert into ${table} values ('999-future', '2099-01-01T00:00:00.000Z')`);
  await expect(world.restart()).rejects.toThrow(/newer release/);
});

it('an unreachable PostgreSQL is named without its password', async () => {
  const { env } = await World.prepare();
  const { code, output } = await startCli(['serve'], {
    ...env,
    DATABASE_URL: 'postgres://me:hunter2@127.0.0.1:1/db',
  }).exited;
  expect([code, output.includes('hunter2')]).toEqual([1, false]);
  expect(output).toContain('Check DATABASE_URL');
});
