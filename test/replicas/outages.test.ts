import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { startCli } from '../kit/cli.js';
import { runSql } from '../kit/database.js';
import { rolesOf } from '../kit/temporary.js';
import { HOUR } from '../kit/TestClock.js';
import { World } from '../kit/World.js';
import { silentProxy } from './silentProxy.js';

const SHORT = { heartbeatMs: 100, answerMs: 1500, leaseMs: 2500, queryMs: 5000 };
const patiently = { timeout: 20_000 };
const promote = {
  emails: mail('ana'),
  role: 'WRITER' as const,
  options: { waitSeconds: 0, durationMinutes: 30 },
};

async function silencedMidWrite(storeLimits: object, newOnesToo: boolean) {
  const world = await World.prepare({ members: { ana: {} }, storeLimits });
  const proxy = await silentProxy(world.env.DATABASE_URL);
  world.api = await world.addServer({ DATABASE_URL: proxy.url });
  const write = world.holdWrite({ afterSaving: true });
  const { id } = (await world.api.run(op.ReplaceRolesDocument, promote)).change;
  await write.arrived;
  proxy.silence({ newOnesToo });
  write.release();
  return { world, id };
}

const readiness = async (world: World) => (await fetch(`${world.api.url}/readyz`)).status;

it('changes and expiries go on when open connections go silent and new ones work', async () => {
  // The lease and the query limit are too long to help.
  const { world, id } = await silencedMidWrite({ ...SHORT, leaseMs: 600_000, queryMs: 600_000 }, false);
  expect(await readiness(world)).toBe(503);
  await expect.poll(() => readiness(world), patiently).toBe(200);
  expect((await world.api.ended(id)).status).toBe('SUCCEEDED');
  world.clock.advance(HOUR);
  await expect.poll(() => rolesOf(world, 'ana'), patiently).toBe('READER');
  expect(world.writes).toHaveLength(2);
});

it('a replica that is cut off says so and stops, and its locks pass on', async () => {
  const { world, id } = await silencedMidWrite(SHORT, true);
  const { errors } = await world.api.post(op.ListChangesDocument, {});
  expect(errors[0].message).toContain('PostgreSQL does not answer');
  await world.restart();
  expect([(await world.api.ended(id)).status, world.writes.length]).toEqual(['SUCCEEDED', 1]);
});

it('neither idle_session_timeout nor the lease drops a lock that is in use', async () => {
  const world = await World.prepare({ members: { ana: {} }, storeLimits: { ...SHORT, heartbeatMs: 800 } });
  const DATABASE_URL = `${world.env.DATABASE_URL}?options=-cidle_session_timeout%3D500`;
  const api = await world.addServer({ DATABASE_URL });
  const write = world.holdWrite();
  const { id } = (await api.run(op.ReplaceRolesDocument, promote)).change;
  await write.arrived;
  const locks = () =>
    runSql(
      world.env,
      `select pid, classid from pg_locks join pg_database on oid = database
       where locktype = 'advisory' and datname = current_database() order by pid`,
    );
  const held = await locks();
  // The key that every release uses in the default schema.
  expect(held).toMatchObject([{ classid: 0x526f6c65 }, { classid: 0x526f6c65 }]);
  // PostgreSQL's clock cannot be injected.
  await sleep(SHORT.leaseMs + 500);
  expect(await locks()).toEqual(held);
  write.release();
  expect((await api.ended(id)).status).toBe('SUCCEEDED');
});

it('SIGTERM ends the process while its connections are silent, with the default limits', async () => {
  const world = await World.prepare();
  const proxy = await silentProxy(world.env.DATABASE_URL);
  const server = startCli(['serve'], { ...world.env, DATABASE_URL: proxy.url });
  const address = await server.address();
  proxy.silence();
  expect((await fetch(`${address}/readyz`)).status).toBe(503);
  server.child.kill('SIGTERM');
  expect((await server.exited).code).toBe(0);
});
