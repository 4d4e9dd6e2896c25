import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, roleId } from '../kit/accounts.js';
import { entryOf, outcomes, problems, warnings } from '../kit/Client.js';
import { isWrite, World } from '../kit/World.js';

const masked = { role: 'admin', customRoles: ['auditor'], roleAttributes: { env: ['test'] } };

async function demoted(members, options = {}) {
  const world = await World.start({ members, ...options });
  const before = world.snapshot();
  const { change } = await world.api.run(op.ReplaceRolesDocument, {
    emails: mail(...Object.keys(members)),
    role: 'NO_ACCESS',
  });
  world.sandbox.requests.length = 0;
  return {
    world,
    before,
    id: change.id,
    revert: (more = {}) => world.api.run(op.RevertDocument, { id: change.id, options: more }),
  };
}

it('a revert is a change: it has a dry run, is linked to its original, and can be reverted', async () => {
  const { world, before, id, revert } = await demoted({ ana: masked, ben: { role: 'no_access' } });
  const after = world.snapshot();
  const plan = (await revert({ dryRun: true })).change;
  expect([plan.kind, outcomes(plan), world.writes]).toEqual(['revertChange', { ana: 'PENDING' }, []]);

  await world.api.run(op.ApplyDocument, { id: plan.id });
  expect(world.snapshot()).toEqual(before);
  expect(world.writes.map(({ body }) => body['instructions'].map(({ kind }) => kind))).toEqual([
    ['replaceMembersRoles', 'replaceMembersCustomRoles'],
  ]);
  expect(
    (await world.api.data(`{ change(id: "${id}") { revertOf { id } reverts { id revertOf { id } } } }`))
      .change,
  ).toEqual({ revertOf: null, reverts: [{ id: plan.id, revertOf: { id } }] });
  expect(outcomes((await revert()).change)).toEqual({ ana: 'UNCHANGED' });

  await world.api.run(op.RevertDocument, { id: plan.id });
  expect(world.snapshot()).toEqual(after);
});

it('a member edited since is a CONFLICT, unless the edit is to a part that the change did not touch', async () => {
  const { world, revert } = await demoted({ ana: {}, ben: {}, cy: {} });
  world.member('ana').role = 'writer';
  world.member('ben').roleAttributes = { env: ['prod'] };
  world.sandbox.account.members.pop();
  expect(outcomes((await revert()).change)).toEqual({ ana: 'CONFLICT', ben: 'UPDATED', cy: 'SKIPPED' });
  expect([world.access('ana').role, world.access('ben')]).toEqual([
    'WRITER',
    { role: 'READER', customRoles: [], roleAttributes: [{ key: 'env', values: ['prod'] }] },
  ]);
});

it('the revert of an add or a remove undoes just those roles, whatever else has changed', async () => {
  const world = await World.start({ members: { ana: { customRoles: ['auditor', 'editor'] } } });
  const added = await world.api.run(op.AddRolesDocument, {
    emails: mail('ana'),
    customRoles: ['support', 'editor'],
  });
  const removed = await world.api.run(op.RemoveRolesDocument, {
    emails: mail('ana'),
    customRoles: ['auditor'],
  });
  world.member('ana').customRoleIds.push(roleId('superuser'));
  const revert = await world.api.run(op.RevertDocument, { id: added.change.id });
  expect(world.access('ana').customRoles).toEqual(['editor', 'superuser']);
  await world.api.run(op.RevertDocument, { id: removed.change.id });
  await world.api.run(op.RevertDocument, { id: revert.change.id });
  expect(world.access('ana').customRoles).toEqual(['auditor', 'editor', 'superuser', 'support']);
});

it.each([true, false])(
  'a role deleted meanwhile fails only its members, and unmasks nobody (Enterprise: %s)',
  async (enterprise) => {
    const { world, revert } = await demoted(
      { ana: masked, ben: { customRoles: ['editor'] } },
      { switches: { enterprise } },
    );
    world.sandbox.account.roles.shift();
    expect(outcomes((await revert()).change)).toEqual({ ana: 'FAILED', ben: 'UPDATED' });
    expect([world.access('ana').role, world.access('ben').customRoles]).toEqual(['NO_ACCESS', ['editor']]);
  },
);

it('a revert meets the guards, and only a change that has run can be reverted', async () => {
  const world = await World.start({ members: { ana: {} }, policy: { minAdmins: 3 } });
  const promote = { emails: mail('ana'), role: 'ADMIN' as const };
  const plan = await world.api.run(op.ReplaceRolesDocument, { ...promote, options: { dryRun: true } });
  expect(problems(await world.api.run(op.RevertDocument, { id: plan.change.id }))).toEqual([
    'INVALID_STATE id',
  ]);
  expect(problems(await world.api.run(op.RevertDocument, { id: 'nope' }))).toEqual(['CHANGE_NOT_FOUND id']);
  const { change } = await world.api.run(op.ReplaceRolesDocument, promote);
  expect(problems(await world.api.run(op.RevertDocument, { id: change.id }))).toEqual(['TOO_FEW_ADMINS']);
});

describe('when only the base role of a masked admin is restored', () => {
  /** The write is saved and acknowledged, but its custom roles do not stick. */
  const loseCustomRoles = (world: World, times: number) =>
    world.sandbox.inject({
      kind: 'hold',
      when: ({ method, path }) => method === 'PATCH' && path.endsWith('/members'),
      afterSaving: true,
      times,
      until: () => void (world.member('ana').customRoleIds = []),
    });

  it('the rest is written again, in the end as one JSON patch', async () => {
    const { world, before, revert } = await demoted({ ana: masked });
    loseCustomRoles(world, Infinity);
    const { change } = await revert();
    expect([change.status, warnings(change).ADMIN_GRANTED, world.writes.length]).toEqual([
      'SUCCEEDED',
      undefined,
      3,
    ]);
    expect(world.snapshot()).toEqual(before);
  });

  it('the change says so if the rest cannot be written, and reverting it takes the admin access away', async () => {
    const { world, revert } = await demoted({ ana: masked });
    loseCustomRoles(world, 1);
    world.sandbox.inject({ kind: 'status', status: 401, when: isWrite, skip: 1 });
    const { change } = await revert();
    expect(entryOf(change, 'ana')).toMatchObject({
      outcome: 'FAILED',
      reason: expect.stringContaining('now has base role admin and no custom roles'),
    });
    expect(warnings(change).ADMIN_GRANTED).toBe(1);
    await world.api.run(op.RevertDocument, { id: change.id });
    expect(world.access('ana').role).toBe('NO_ACCESS');
  });
});
