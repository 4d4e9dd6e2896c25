import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import { outcomes, problems, warnings } from '../kit/Client.js';
import { isRead, isWrite, KEYS, World } from '../kit/World.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true }));
afterEach(() => void vi.useRealTimers());

const HOUR = 3_600_000;
const inAnHour = () => ({ revertAt: Date.now() + HOUR });
const letTimePass = () => vi.setSystemTime(Date.now() + HOUR);
const promote = () => ({ emails: mail('ana', 'ben'), role: 'WRITER' as const, options: inAnHour() });
const members = { ana: { customRoles: ['auditor'] }, ben: {} };

async function expiryOf({ api }: World, id: string) {
  const { reverts } = await api.changeWhen(id, (change) => change.reverts.length > 0);
  return api.ended(reverts[0].id);
}

it('a change is reverted at its time, once, after a restart, and with no approval', async () => {
  const world = await World.start({
    members: { boss: { role: 'admin' } },
    policy: { requireApproval: { adminGrants: true } },
  });
  const request = {
    emails: mail('boss'),
    role: 'READER' as const,
    options: { ...inAnHour(), idempotencyKey: 'k' },
  };
  const { change } = await world.api.run(op.ReplaceRolesDocument, request);
  await world.restart();
  expect([world.access('boss').role, Date.parse(change.revertAt)]).toEqual([
    'READER',
    request.options.revertAt,
  ]);

  await world.stopServers();
  letTimePass();
  await world.restart();
  expect(await expiryOf(world, change.id)).toMatchObject({
    status: 'SUCCEEDED',
    actor: 'rolecall:expiry',
    kind: 'revertChange',
  });
  await world.restart();
  const retry = await world.api.run(op.ReplaceRolesDocument, request);
  expect([world.access('boss').role, retry.change.reverts.length, world.writes.length]).toEqual([
    'ADMIN',
    1,
    2,
  ]);
});

it('revertAt must be in the future, when a change is made and when it is applied or approved', async () => {
  const world = await World.start({ members, policy: { requireApproval: { above: 0 } } });
  for (const revertAt of [Date.now() - 1, 'tomorrow', '']) {
    expect(
      problems(await world.api.run(op.ReplaceRolesDocument, { ...promote(), options: { revertAt } })),
    ).toEqual(['INVALID_INPUT options.revertAt']);
  }
  const plan = await world.api.run(op.ReplaceRolesDocument, {
    ...promote(),
    options: { ...inAnHour(), dryRun: true },
  });
  const held = await world.api.run(op.ReplaceRolesDocument, promote());
  letTimePass();
  expect(problems(await world.api.run(op.ApplyDocument, { id: plan.change.id }))).toEqual([
    'PLAN_EXPIRED id',
  ]);
  expect(problems(await world.api.as(KEYS.approver).run(op.ApproveDocument, { id: held.change.id }))).toEqual(
    ['PLAN_EXPIRED id'],
  );
});

it.each([
  ['reads', isRead],
  ['writes', isWrite],
])('an expiry is late rather than never while %s fail, and shows as overdue', async (_name, when) => {
  const world = await World.start({ members, env: { ROLECALL_PATIENCE_SECONDS: '1' } });
  const before = world.snapshot();
  const { change } = await world.api.run(op.ReplaceRolesDocument, promote());
  world.sandbox.inject({ kind: 'status', status: 401, when, times: Infinity });
  const refusals = () => world.sandbox.requests.filter(({ status }) => status === 401).length;
  for (const count of [1, 3]) {
    letTimePass();
    await expect.poll(refusals, { timeout: 20_000 }).toBeGreaterThan(count);
  }
  expect(await world.api.metrics()).toContain('rolecall_expiries_overdue 1');
  world.sandbox.clearFaults();
  await expiryOf(world, change.id);
  expect(world.snapshot()).toEqual(before);
  await expect.poll(() => world.api.metrics()).toContain('rolecall_expiries_overdue 0');
});

it('an expiry that cannot restore someone is loud, and restores the rest', async () => {
  const world = await World.start({ members });
  const { change } = await world.api.run(op.ReplaceRolesDocument, promote());
  world.member('ana').role = 'admin';
  letTimePass();
  expect(outcomes(await expiryOf(world, change.id))).toEqual({ ana: 'CONFLICT', ben: 'UPDATED' });
  expect(await world.api.metrics()).toContain('rolecall_expiries_failed 1');
  expect(world.logs.map((line) => JSON.parse(line)).filter(({ level }) => level === 'error')).toMatchObject([
    { revertOf: change.id },
  ]);
});

it('an expiry cannot be used to unmask an admin', async () => {
  const world = await World.start({
    members: { ana: { role: 'admin', customRoles: ['auditor'] } },
    policy: { requireApproval: { adminGrants: true } },
  });
  const { change } = await world.api.run(op.AddRolesDocument, {
    emails: mail('ana'),
    customRoles: ['support'],
    options: inAnHour(),
  });
  await world.api.run(op.RemoveRolesDocument, { emails: mail('ana'), customRoles: ['auditor'] });
  letTimePass();
  expect([outcomes(await expiryOf(world, change.id)), world.access('ana').customRoles]).toEqual([
    { ana: 'CONFLICT' },
    ['support'],
  ]);
});

it('a run that outlasts its revertAt grants no more, and its expiry cannot be cancelled', async () => {
  const world = await World.start({ members: many(300) });
  const before = world.snapshot();
  const [grant, revert] = [world.holdWrite(), world.holdWrite({ skip: 1 })];
  const { change } = await world.api.run(op.ReplaceAllRolesDocument, {
    filter: { everyone: true },
    role: 'WRITER',
    options: { ...inAnHour(), expectedCount: 300, waitSeconds: 0 },
  });
  await grant.arrived;
  letTimePass();
  grant.release();
  await revert.arrived;
  const ended = await world.api.ended(change.id);
  expect(ended).toMatchObject({ status: 'CANCELLED', counts: { updated: 250 } });
  expect(problems(await world.api.run(op.CancelDocument, { id: ended.reverts[0].id }))).toEqual([
    'NOT_ALLOWED id',
  ]);
  revert.release();
  await expiryOf(world, change.id);
  expect(world.snapshot()).toEqual(before);
});

it('a later change warns of the members whose earlier expiry still runs', async () => {
  const world = await World.start({ members: { ...members, cy: {} } });
  const { change } = await world.api.run(op.ReplaceRolesDocument, promote());
  const extend = async () =>
    warnings(
      (await world.api.run(op.ReplaceRolesDocument, { emails: mail('ana', 'cy'), role: 'WRITER' })).change,
    );
  expect(await extend()).toEqual({ EXPIRY_PENDING: 1 });
  letTimePass();
  expect(warnings(await expiryOf(world, change.id)).EXPIRY_PENDING).toBeUndefined();
  await expect.poll(() => world.api.metrics()).toContain('rolecall_expiries_overdue 0');
  expect((await extend()).EXPIRY_PENDING).toBeUndefined();
});
