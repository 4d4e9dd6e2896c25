import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many, memberOf, roleId } from '../kit/accounts.js';
import { entryOf, outcomes, problems } from '../kit/Client.js';
import { KEYS, World } from '../kit/World.js';

const dryRun = { dryRun: true };

describe('a plan', () => {
  it('writes nothing, and applying it sends exactly the patches that it showed', async () => {
    const world = await World.start({ members: { ana: {}, ben: {} } });
    const plan = await world.api.run(op.ReplaceAllRolesDocument, {
      filter: { everyone: true },
      role: 'WRITER',
      options: dryRun,
    });
    expect([plan.ok, plan.change.status, world.writes]).toEqual([true, 'PLANNED', []]);
    world.sandbox.account.members.push(memberOf('late', 50));

    const { change } = await world.api.run(op.ApplyDocument, { id: plan.change.id });
    expect(change).toMatchObject({ id: plan.change.id, status: 'SUCCEEDED', counts: { updated: 2 } });
    expect(world.writes.map(({ body }) => body)).toEqual(plan.change.patches);
    expect(world.access('late').role).toBe('READER');
  });

  it('is checked against each member as they are when it is applied', async () => {
    const names = ['done', 'edited', 'given', 'left', 'scoped', 'drifted'];
    const world = await World.start({
      members: { ...Object.fromEntries(names.map((name) => [name, {}])), drifted: { role: 'writer' } },
    });
    const plan = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail(...names),
      role: 'WRITER',
      options: dryRun,
    });
    world.member('done').role = 'writer';
    world.member('edited').role = 'no_access';
    world.member('drifted').role = 'admin';
    world.member('given').customRoleIds = [roleId('auditor')];
    world.member('scoped').roleAttributes = { env: ['test'] };
    world.sandbox.account.members.splice(world.sandbox.account.members.indexOf(world.member('left')), 1);

    const { change } = await world.api.run(op.ApplyDocument, { id: plan.change.id });
    expect(outcomes(change)).toEqual({
      done: 'UNCHANGED',
      edited: 'CONFLICT',
      given: 'CONFLICT',
      left: 'SKIPPED',
      scoped: 'UPDATED',
      drifted: 'CONFLICT',
    });
    expect(entryOf(change, 'scoped').after).toEqual(world.access('scoped'));
    expect(world.instructions[0].memberIDs).toEqual(world.ids('scoped'));
  });

  it('does not unmask a base role that has changed since the preview', async () => {
    const world = await World.start({ members: { ana: { customRoles: ['auditor'] } } });
    const plan = await world.api.run(op.ReplaceCustomRolesDocument, {
      emails: mail('ana'),
      customRoles: [],
      options: dryRun,
    });
    world.member('ana').role = 'admin';
    expect(outcomes((await world.api.run(op.ApplyDocument, { id: plan.change.id })).change)).toEqual({
      ana: 'CONFLICT',
    });
  });

  it('runs once, however many apply it at the same time', async () => {
    const world = await World.start({ members: { ana: {} } });
    const plan = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail('ana'),
      role: 'WRITER',
      options: dryRun,
    });
    const results = await Promise.all(
      [1, 2, 3].map(() => world.api.run(op.ApplyDocument, { id: plan.change.id })),
    );
    expect(results.flatMap(problems)).toEqual(['INVALID_STATE id', 'INVALID_STATE id']);
    expect(world.writes).toHaveLength(1);
  });

  it('expires', async () => {
    const world = await World.start({ members: { ana: {} }, policy: { planTtlHours: 0.00001 } });
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail('ana'),
      role: 'WRITER',
      options: dryRun,
    });
    await world.api.changeWhen(change.id, ({ status }) => status === 'EXPIRED');
    expect(problems(await world.api.run(op.ApplyDocument, { id: change.id }))).toEqual(['PLAN_EXPIRED id']);
    expect(world.writes).toEqual([]);
  });

  it('can be applied after a restart, and names whoever applied it', async () => {
    const world = await World.start({ members: { ana: {} } });
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail('ana'),
      role: 'WRITER',
      options: dryRun,
    });
    await world.restart();
    expect((await world.api.as(KEYS.other).run(op.ApplyDocument, { id: change.id })).ok).toBe(true);
    expect(world.writes[0].body['comment']).toBe(
      `Rolecall change ${change.id}, by key:portal, applied by key:other`,
    );
  });
});

describe('guards', () => {
  const everyone = { filter: { everyone: true }, role: 'WRITER' as const };

  it('a filter over confirmAbove comes back as a plan to apply', async () => {
    const world = await World.start({ members: many(11) });
    const held = await world.api.run(op.ReplaceAllRolesDocument, everyone);
    expect([problems(held), held.change.status, world.writes]).toEqual([
      ['CONFIRMATION_REQUIRED options.expectedCount'],
      'PLANNED',
      [],
    ]);
    expect(await world.api.run(op.ApplyDocument, { id: held.change.id })).toMatchObject({
      ok: true,
      change: { counts: { updated: 11 } },
    });
  });

  it('expectedCount confirms a change only when it is exact', async () => {
    const world = await World.start({ members: many(11) });
    const wrong = await world.api.run(op.ReplaceAllRolesDocument, {
      ...everyone,
      options: { expectedCount: 12 },
    });
    expect([problems(wrong), wrong.change.status, world.writes]).toEqual([
      ['COUNT_MISMATCH options.expectedCount'],
      'REJECTED',
      [],
    ]);
    expect(problems(await world.api.run(op.ApplyDocument, { id: wrong.change.id }))).toEqual([
      'INVALID_STATE id',
    ]);
    expect(
      (await world.api.run(op.ReplaceAllRolesDocument, { ...everyone, options: { expectedCount: 11 } })).ok,
    ).toBe(true);
  });

  it('protected members are SKIPPED by a filter, FAILED when named, and UNCHANGED if they have the access', async () => {
    const world = await World.start({
      members: { ana: {}, ben: { role: 'writer' }, cy: {} },
      policy: { protectedMembers: ['ANA@example.com', 'ben@example.com'] },
    });
    const swept = await world.api.run(op.ReplaceAllRolesDocument, everyone);
    expect(outcomes(swept.change)).toEqual({
      owner: 'SKIPPED',
      robot: 'SKIPPED',
      ana: 'SKIPPED',
      ben: 'UNCHANGED',
      cy: 'UPDATED',
    });
    const named = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail('ana', 'robot'),
      role: 'WRITER',
    });
    expect(outcomes(named.change)).toEqual({ ana: 'FAILED', robot: 'FAILED' });
    expect([world.writes.length, world.access('ana').role]).toEqual([1, 'READER']);
  });

  it("a service token's creator is not protected", async () => {
    const world = await World.prepare({ policy: { minAdmins: 1 } });
    world.sandbox.account.serviceToken = true;
    const api = await world.addServer();
    expect((await api.run(op.ReplaceRolesDocument, { emails: mail('robot'), role: 'READER' })).ok).toBe(true);
  });

  it('minAdmins counts admin access in force, whether a role is replaced or masked', async () => {
    const members = { ana: { role: 'admin' }, masked: { role: 'admin', customRoles: ['auditor'] } };
    const world = await World.start({ members, policy: { minAdmins: 3 } });
    expect(
      problems(await world.api.run(op.ReplaceRolesDocument, { emails: mail('ana'), role: 'READER' })),
    ).toEqual(['TOO_FEW_ADMINS']);
    expect(
      problems(
        await world.api.run(op.ReplaceCustomRolesDocument, { emails: mail('ana'), customRoles: ['auditor'] }),
      ),
    ).toEqual(['TOO_FEW_ADMINS']);
    expect(world.writes).toEqual([]);
    expect(
      (await world.api.run(op.ReplaceRolesDocument, { emails: mail('masked'), role: 'READER' })).ok,
    ).toBe(true);
  });

  it('minAdmins counts adminCustomRoles, also through a team', async () => {
    const world = await World.start({
      members: { ana: { role: 'admin' }, ben: { teamKeys: ['web'] } },
      policy: { minAdmins: 3, adminCustomRoles: ['editor'] },
    });
    expect((await world.api.run(op.ReplaceRolesDocument, { emails: mail('ana'), role: 'READER' })).ok).toBe(
      true,
    );
  });

  it('minAdmins is checked again when a plan is applied', async () => {
    const world = await World.start({
      members: { ana: { role: 'admin' }, ben: { role: 'admin' } },
      policy: { minAdmins: 3 },
    });
    const plan = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail('ana'),
      role: 'READER',
      options: dryRun,
    });
    world.member('ben').role = 'reader';
    const applied = await world.api.run(op.ApplyDocument, { id: plan.change.id });
    expect([problems(applied), applied.change.status, world.writes]).toEqual([
      ['TOO_FEW_ADMINS'],
      'REJECTED',
      [],
    ]);
  });
});

describe('a portal that times out and retries', () => {
  const request = { emails: mail('ana'), role: 'WRITER' as const };

  it('gets the RUNNING change after waitSeconds, and the same change on its retry', async () => {
    const world = await World.start({ members: { ana: {} } });
    const write = world.holdWrite();
    const first = await world.api.run(op.ReplaceRolesDocument, {
      ...request,
      options: { idempotencyKey: 'k', waitSeconds: 1 },
    });
    expect([first.ok, first.change.status]).toEqual([true, 'RUNNING']);
    write.release();
    const retry = await world.api.run(op.ReplaceRolesDocument, {
      ...request,
      options: { idempotencyKey: ' k ' },
    });
    expect(retry.change).toMatchObject({ id: first.change.id, status: 'SUCCEEDED' });
    expect(world.writes).toHaveLength(1);
  });

  it("cannot use one key for two requests, though another actor's key is its own", async () => {
    const world = await World.start({ members: { ana: {} } });
    const options = { idempotencyKey: 'k' };
    const first = await world.api.run(op.ReplaceRolesDocument, { ...request, options });
    expect(
      problems(await world.api.run(op.ReplaceRolesDocument, { ...request, role: 'ADMIN', options })),
    ).toEqual(['IDEMPOTENCY_KEY_REUSED options.idempotencyKey']);
    expect(
      (await world.api.as(KEYS.other).run(op.ReplaceRolesDocument, { ...request, options })).change.id,
    ).not.toBe(first.change.id);
  });

  it('gets the same refusal again', async () => {
    const world = await World.start({ members: { ana: {} } });
    const variables = { ...request, options: { idempotencyKey: 'k', expectedCount: 5 } };
    const first = await world.api.run(op.ReplaceRolesDocument, variables);
    expect([first.ok, await world.api.run(op.ReplaceRolesDocument, variables)]).toEqual([false, first]);
  });

  it('is not deduplicated by a blank key', async () => {
    const world = await World.start({ members: { ana: {} } });
    for (const role of ['WRITER', 'READER'] as const) {
      await world.api.run(op.ReplaceRolesDocument, {
        ...request,
        role,
        options: { idempotencyKey: ' ', comment: '' },
      });
    }
    expect(world.writes).toHaveLength(2);
  });
});
