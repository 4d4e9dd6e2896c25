import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import { entryOf, outcomes, problems } from '../kit/Client.js';
import {
  approve,
  changesTo,
  deleteRole,
  expiryId,
  expiryOf,
  forHours,
  gauge,
  rolesOf,
  TIMER_FIELDS,
  timers,
} from '../kit/temporary.js';
import { HOUR, MINUTE } from '../kit/TestClock.js';
import { elapse, eventually, pass, quiet, settled } from '../kit/time.js';
import { isRead, isWrite, KEYS, World } from '../kit/World.js';

const members = { ana: { customRoles: ['auditor'] }, ben: {} };
const promote = (world: World, options: object = forHours(world, 1)) =>
  world.api.run(op.ReplaceRolesDocument, { emails: mail('ana', 'ben'), role: 'WRITER', options });

describe('revertAt', () => {
  it('reverts a change at its time, once, after a restart, and with no approval', async () => {
    const world = await World.start({
      members: { boss: { role: 'admin' } },
      policy: { requireApproval: { adminGrants: true } },
    });
    const options = { ...forHours(world, 1), idempotencyKey: 'k' };
    const demote = () => changesTo(world, 'boss').setRole('READER', options);
    const { change } = await demote();
    await world.restart();
    expect([rolesOf(world, 'boss'), Date.parse(change.revertAt)]).toEqual(['READER', options.revertAt]);

    await world.stopServers();
    world.clock.advance(HOUR);
    await world.restart();
    expect(await expiryOf(world, change.id)).toMatchObject({ status: 'SUCCEEDED', kind: 'revertChange' });
    await world.restart();
    const retry = await demote();
    expect([rolesOf(world, 'boss'), retry.change.reverts.length, world.writes.length]).toEqual([
      'ADMIN',
      1,
      2,
    ]);
  });

  it('must be in the future, when a change is made and when it is applied or approved', async () => {
    const world = await World.start({ members, policy: { requireApproval: { above: 0 } } });
    for (const revertAt of [world.clock.now() - 1, 'tomorrow', '']) {
      expect(problems(await promote(world, { revertAt }))).toEqual(['INVALID_INPUT options.revertAt']);
    }
    const plan = await promote(world, { ...forHours(world, 1), dryRun: true });
    const held = await promote(world);
    world.clock.advance(HOUR);
    expect([
      problems(await world.api.run(op.ApplyDocument, { id: plan.change.id })),
      problems(await world.api.as(KEYS.approver).run(op.ApproveDocument, { id: held.change.id })),
    ]).toEqual([['PLAN_EXPIRED id'], ['PLAN_EXPIRED id']]);
  });

  it('stops a run that outlasts it, and the expiry cannot be cancelled', async () => {
    const world = await World.start({ members: many(300) });
    const before = world.snapshot();
    const [grant, revert] = [world.holdWrite(), world.holdWrite({ skip: 1 })];
    const { change } = await world.api.run(op.ReplaceAllRolesDocument, {
      filter: { everyone: true },
      role: 'WRITER',
      options: { ...forHours(world, 1), expectedCount: 300, waitSeconds: 0 },
    });
    await grant.arrived;
    world.clock.advance(HOUR);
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
});

describe('durationMinutes', () => {
  it('counts from the start of the run, so waiting for approval uses none of it', async () => {
    const world = await World.start({ members, policy: { requireApproval: { above: 0 } } });
    const plan = await promote(world, { durationMinutes: 60, dryRun: true });
    await elapse(world, 2 * HOUR);
    const held = await world.api.run(op.ApplyDocument, { id: plan.change.id });
    expect([plan.change.revertAt, held.change.revertAt, await timers(world.api)]).toEqual([null, null, []]);

    await elapse(world, 2 * HOUR);
    const earliest = world.clock.now();
    const { revertAt } = await approve(world, held);
    expect(Date.parse(revertAt)).toBeGreaterThanOrEqual(earliest + HOUR);
    expect(Date.parse(revertAt)).toBeLessThanOrEqual(world.clock.now() + HOUR);

    await world.restart();
    await elapse(world, 55 * MINUTE);
    expect(rolesOf(world, 'ana')).toBe('WRITER');
    await elapse(world, 5 * MINUTE);
    expect(rolesOf(world, 'ana')).toBe('READER auditor');
  });

  it('is at least 1, and cannot come with revertAt', async () => {
    const world = await World.start({ members });
    for (const options of [
      { durationMinutes: 0 },
      { durationMinutes: -5 },
      { durationMinutes: 5, ...forHours(world, 1) },
    ]) {
      const result = await promote(world, options);
      expect([problems(result), result.change]).toEqual([
        [expect.stringMatching(/^INVALID_INPUT options/)],
        null,
      ]);
    }
    expect(world.writes).toEqual([]);
  });

  it('is part of the request that an idempotency key stands for, and a retry does not restart it', async () => {
    const world = await World.start({ members });
    const { change } = await promote(world, { durationMinutes: 60, idempotencyKey: 'k' });
    await elapse(world, 30 * MINUTE);
    const retry = await promote(world, { durationMinutes: 60, idempotencyKey: 'k' });
    expect([retry.change.id, retry.change.revertAt]).toEqual([change.id, change.revertAt]);
    expect(problems(await promote(world, { durationMinutes: 600, idempotencyKey: 'k' }))).toEqual([
      expect.stringContaining('IDEMPOTENCY_KEY_REUSED'),
    ]);
  });
});

describe('temporaryAccess', () => {
  it('lists each hold on each member, soonest first, until it has ended', async () => {
    const world = await World.start({ members: { ...members, cy: {} } });
    const [ana, ben] = world.ids('ana', 'ben');
    await promote(world, { ...forHours(world, 1), dryRun: true });
    const late = (await promote(world, forHours(world, 2))).change;
    const soon = (await changesTo(world, 'ben').add('editor', forHours(world, 1))).change;
    const hold = (name, { id, revertAt }) => ({
      memberID: world.member(name).id,
      email: mail(name)[0],
      member: { id: world.member(name).id },
      change: { id },
      endsAt: revertAt,
      overdue: false,
      reason: null,
    });

    const all = await timers(world.api);
    expect(all).toEqual([hold('ben', soon), expect.anything(), expect.anything()]);
    expect(await timers(world.api, `memberID: "${ana}"`)).toEqual([hold('ana', late)]);
    expect([await timers(world.api, 'overdue: true'), await timers(world.api, 'overdue: false')]).toEqual([
      [],
      all,
    ]);
    const page = `{ temporaryAccess(limit: 1, offset: 1) { totalCount hasNextPage nodes { ${TIMER_FIELDS} } } }`;
    expect((await world.api.as(KEYS.reader).data(page)).temporaryAccess).toEqual({
      totalCount: 3,
      hasNextPage: true,
      nodes: [all[1]],
    });
    const { nodes } = (
      await world.api.data(`{ members { nodes { id temporaryAccess { ${TIMER_FIELDS} } } } }`)
    ).members;
    expect(nodes.filter(({ temporaryAccess }) => temporaryAccess.length > 0)).toEqual([
      { id: ana, temporaryAccess: [hold('ana', late)] },
      { id: ben, temporaryAccess: [hold('ben', soon), hold('ben', late)] },
    ]);

    await elapse(world, HOUR);
    expect(await timers(world.api)).toEqual(all.slice(1));
    await elapse(world, HOUR);
    expect(await timers(world.api)).toEqual([]);
  });

  it('lets go of a member who has left the account', async () => {
    const world = await World.start({ members });
    const { change } = await promote(world);
    const { id } = world.sandbox.account.members.pop();
    expect(await timers(world.api, `memberID: "${id}"`)).toMatchObject([
      { email: 'ben@example.com', member: null },
    ]);
    await elapse(world, HOUR);
    expect(outcomes(await expiryOf(world, change.id))).toEqual({ ana: 'UPDATED', ben: 'SKIPPED' });
    expect([await timers(world.api), await gauge(world.api, 'failed')]).toEqual([[], 0]);
  });
});

describe('taking away never gives up', () => {
  it.each([
    ['reads get 401', { kind: 'status', status: 401, when: isRead }],
    ['writes get 401', { kind: 'status', status: 401, when: isWrite }],
    ['writes get 403', { kind: 'status', status: 403, when: isWrite }],
    ['writes get 400', { kind: 'status', status: 400, when: isWrite }],
    ['writes get 503', { kind: 'status', status: 503, when: isWrite }],
    ['writes get 200 and change nothing', { kind: 'status', status: 200, body: {}, when: isWrite }],
  ] as const)('while %s, the end is overdue, and it comes when that stops', async (_name, fault) => {
    const world = await World.start({ members, env: { ROLECALL_PATIENCE_SECONDS: '1' } });
    const before = world.snapshot();
    const { change } = await promote(world);
    world.sandbox.requests.length = 0;
    world.sandbox.inject({ ...fault, times: Infinity });
    const refusals = () => world.sandbox.requests.filter(fault.when).length;
    for (let hour = 0; hour < 4; hour++) {
      const earlier = refusals();
      await pass(world, HOUR);
      await eventually(world, () => expect(refusals()).toBeGreaterThan(earlier));
      if (hour === 1) await world.restart();
    }
    const overdue = `{ temporaryAccess(overdue: true) { nodes { overdue reason } } }`;
    await eventually(world, async () =>
      expect((await world.api.data(overdue)).temporaryAccess.nodes).toEqual(
        Array(2).fill({ overdue: true, reason: expect.stringMatching(/\w/) }),
      ),
    );
    expect([await gauge(world.api, 'overdue'), await gauge(world.api, 'failed')]).toEqual([1, 0]);

    world.sandbox.clearFaults();
    await elapse(world, HOUR);
    expect(await timers(world.api)).toEqual([]);
    expect([(await expiryOf(world, change.id)).status, world.snapshot()]).toEqual(['SUCCEEDED', before]);
    expect([await gauge(world.api, 'overdue'), await gauge(world.api, 'failed')]).toEqual([0, 0]);
  });

  it('one member whom LaunchDarkly refuses holds up neither the others nor other changes', async () => {
    const world = await World.start({ members: { ...members, cy: {} }, switches: { enterprise: false } });
    const { change } = await promote(world);
    const [ana] = world.ids('ana');
    const when = (request) => isWrite(request) && request.path.endsWith(ana);
    world.sandbox.inject({
      kind: 'status',
      status: 403,
      body: { message: 'Locked by SCIM' },
      when,
      times: Infinity,
    });
    await pass(world, HOUR);
    const id = await expiryId(world, change.id);
    await eventually(world, async () => {
      const expiry = await world.api.run(op.GetChangeDocument, { id });
      expect([expiry.status, outcomes(expiry)]).toEqual(['RUNNING', { ana: 'PENDING', ben: 'UPDATED' }]);
      expect(entryOf(expiry, 'ana').reason).toContain('Locked by SCIM');
      expect(await timers(world.api)).toMatchObject([
        { memberID: ana, overdue: true, reason: expect.stringContaining('Locked by SCIM') },
      ]);
    });
    expect((await changesTo(world, 'cy').setRole('WRITER')).change.status).toBe('SUCCEEDED');

    world.sandbox.clearFaults();
    await elapse(world, HOUR);
    expect([(await settled(world, id)).status, rolesOf(world, 'ana')]).toEqual([
      'SUCCEEDED',
      'READER auditor',
    ]);
  });

  it('a lock-out made while an end is stuck is not undone when the end gets through', async () => {
    const world = await World.start({ members: { ana: { role: 'writer' } } });
    const ana = changesTo(world, 'ana');
    await ana.setRole('ADMIN', forHours(world, 1));
    const when = (request) => isWrite(request) && JSON.stringify(request.body).includes('"writer"');
    world.sandbox.inject({ kind: 'status', status: 503, when, times: Infinity });
    await pass(world, HOUR);
    await eventually(world, () => expect(world.writes.length).toBeGreaterThan(1));
    await ana.setRole('NO_ACCESS');
    world.sandbox.clearFaults();
    await elapse(world, HOUR);
    expect(rolesOf(world, 'ana')).toBe('NO_ACCESS');
  });

  it('admin goes even if the earlier custom role has been deleted, and the missing role is reported', async () => {
    const world = await World.start({ members });
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail('ana', 'ben'),
      role: 'ADMIN',
      options: forHours(world, 1),
    });
    deleteRole(world, 'auditor');
    await pass(world, HOUR);
    const expiry = await expiryOf(world, change.id);
    await quiet(world);
    expect([rolesOf(world, 'ana'), rolesOf(world, 'ben')]).toEqual(['READER', 'READER']);
    expect([expiry.status, outcomes(expiry)]).toEqual(['PARTIAL', { ana: 'UPDATED', ben: 'UPDATED' }]);
    expect(entryOf(expiry, 'ana')).toMatchObject({
      reason: expect.stringContaining('auditor'),
      after: world.access('ana'),
    });
    expect([await gauge(world.api, 'overdue'), await gauge(world.api, 'failed')]).toEqual([0, 1]);
    expect(world.logs.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({ level: 'error', revertOf: change.id }),
    );
  });

  it('two roles that end at one moment both go, though writes are slower than reads', async () => {
    const world = await World.start({ members });
    const options = forHours(world, 1);
    for (const role of ['editor', 'support']) await changesTo(world, 'ana').add(role, options);
    const until = () => new Promise((resolve) => setTimeout(resolve, 100));
    world.sandbox.inject({ kind: 'hold', afterSaving: false, when: isWrite, until, times: Infinity });
    await elapse(world, HOUR);
    expect([rolesOf(world, 'ana'), await gauge(world.api, 'failed')]).toEqual(['READER auditor', 0]);
  });
});
