import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { entryOf, outcomes } from '../kit/Client.js';
import { changesTo, deleteRole, forHours, rolesOf } from '../kit/temporary.js';
import { HOUR } from '../kit/TestClock.js';
import { elapse, eventually, hurry, pass, quiet, settled } from '../kit/time.js';
import { isRead, World } from '../kit/World.js';

async function begin(ana: object, policy = {}) {
  const world = await World.start({ members: { ana }, policy });
  const revert = ({ change }) => hurry(world, world.api.run(op.RevertDocument, { id: change.id }));
  return { world, revert, ana: changesTo(world, 'ana') };
}

it.each([
  { role: 'writer', temporary: 'ADMIN', left: 'WRITER' },
  { role: 'admin', temporary: 'WRITER', left: 'NO_ACCESS' },
])('an early end takes the grant from a $role whose earlier role is gone, and says so', async (row) => {
  const { world, ana, revert } = await begin({ role: row.role, customRoles: ['editor'] });
  const grant = await ana.setRole(row.temporary, forHours(world, 1));
  deleteRole(world, 'editor');
  const { change } = await revert(grant);
  expect([change.status, rolesOf(world, 'ana')]).toEqual(['PARTIAL', row.left]);
  expect(entryOf(change, 'ana').reason).toContain('"editor" no longer exists');
  await elapse(world, HOUR);
  expect(rolesOf(world, 'ana')).toBe(row.left);
});

it('reverting a revert that wrote nothing brings the standing lock-out back', async () => {
  const { world, ana, revert } = await begin({ role: 'admin' });
  await ana.setRole('NO_ACCESS', forHours(world, 1));
  await revert(await revert(await ana.setRole('NO_ACCESS')));
  await elapse(world, HOUR);
  expect(rolesOf(world, 'ana')).toBe('NO_ACCESS');
});

it('reverting a revert that wrote nothing brings the extension back, with its end', async () => {
  const { world, ana, revert } = await begin({ role: 'writer' });
  await ana.setRole('ADMIN', forHours(world, 1));
  await revert(await revert(await ana.setRole('ADMIN', forHours(world, 2))));
  await elapse(world, HOUR);
  expect(rolesOf(world, 'ana')).toBe('ADMIN');
  await elapse(world, HOUR);
  expect(rolesOf(world, 'ana')).toBe('WRITER');
});

it('a grant can be reverted beneath a temporary lock-out, which lasts', async () => {
  const { world, ana, revert } = await begin({ role: 'reader' });
  const mistake = await ana.setRole('ADMIN');
  await ana.setRole('NO_ACCESS', forHours(world, 1));
  expect([(await revert(mistake)).ok, rolesOf(world, 'ana')]).toEqual([true, 'NO_ACCESS']);
  await elapse(world, HOUR);
  expect(rolesOf(world, 'ana')).toBe('READER');
});

it('a revert that would give access during a temporary lock-out is a conflict that says what returns', async () => {
  const { world, ana, revert } = await begin({ role: 'writer' });
  const demotion = await ana.setRole('READER');
  await ana.setRole('NO_ACCESS', forHours(world, 1));
  const { change } = await revert(demotion);
  expect(entryOf(change, 'ana')).toMatchObject({
    outcome: 'CONFLICT',
    reason: expect.stringMatching(/returns/),
  });
  expect(rolesOf(world, 'ana')).toBe('NO_ACCESS');
});

it('temporary access still ends when its write was answered but could not be read back for a while', async () => {
  const { world, ana } = await begin({ role: 'reader' });
  const when = (request) => isRead(request) && world.writes.length > 0;
  world.sandbox.inject({ kind: 'status', status: 403, when, times: Infinity });
  const { change } = await ana.setAccess({ role: 'WRITER', customRoles: ['editor'] }, forHours(world, 1));
  expect(outcomes(change)).toEqual({ ana: 'UNKNOWN' });
  world.sandbox.clearFaults();
  expect(outcomes(await settled(world, change.id))).toEqual({ ana: 'UPDATED' });
  await elapse(world, HOUR);
  expect(rolesOf(world, 'ana')).toBe('READER');
});

it('temporary access still ends when the server stops before a lagging read has shown its write', async () => {
  const { world, ana } = await begin({ role: 'reader' });
  world.sandbox.switches.readLagMs = 1000;
  const access = { role: 'WRITER', customRoles: ['editor'] };
  await ana.setAccess(access, { ...forHours(world, 1), waitSeconds: 0 });
  await expect.poll(() => world.writes.length, { interval: 5 }).toBe(1);
  await world.stopServers();
  await pass(world, HOUR);
  await world.restart();
  await quiet(world);
  await eventually(world, () => expect(rolesOf(world, 'ana')).toBe('READER'));
});
