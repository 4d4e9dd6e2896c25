import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { outcomes, problems } from '../kit/Client.js';
import { KEYS, World } from '../kit/World.js';

const members = {
  ana: { teamKeys: ['web'] },
  ben: {},
  cy: {},
  boss: { role: 'admin' },
  masked: { role: 'admin', customRoles: ['support'] },
};
const policy = { requireApproval: { above: 2, adminGrants: true }, adminCustomRoles: ['superuser'] };
const promote = { emails: mail('ana', 'ben'), role: 'ADMIN' as const };

it('a change is held when it is large or grants admin access by any route', async () => {
  const world = await World.start({ members, policy });
  const { api } = world;
  const demotion = await api.run(op.ReplaceRolesDocument, { emails: mail('boss', 'cy'), role: 'WRITER' });
  const held = [
    await api.run(op.ReplaceRolesDocument, { emails: mail('ana', 'ben', 'cy'), role: 'NO_ACCESS' }),
    await api.run(op.ReplaceRolesDocument, promote),
    await api.run(op.AddRolesDocument, { emails: mail('ana'), customRoles: ['superuser'] }),
    await api.run(op.ReplaceCustomRolesDocument, { emails: mail('masked'), customRoles: [] }),
    await api.run(op.SetAccessDocument, {
      members: [{ email: 'ben@example.com', role: 'ADMIN', customRoles: ['support'] }],
    }),
    await api.run(op.RevertDocument, { id: demotion.change.id }),
  ];
  expect(held.map(({ ok, change }) => [ok, change.status])).toEqual(
    Array(6).fill([true, 'AWAITING_APPROVAL']),
  );
  expect(problems(await api.run(op.ApplyDocument, { id: held[0].change.id }))).toEqual(['INVALID_STATE id']);
  expect(world.writes).toHaveLength(1);
});

it('neither the author nor whoever applied the plan can approve it, and only what was reviewed runs', async () => {
  const world = await World.start({ members, policy });
  const { id } = (await world.api.run(op.ReplaceRolesDocument, { ...promote, options: { dryRun: true } }))
    .change;
  expect(problems(await world.api.as(KEYS.approver).run(op.ApproveDocument, { id }))).toEqual([
    'INVALID_STATE id',
  ]);
  await world.api.as(KEYS.other).run(op.ApplyDocument, { id });
  for (const key of [KEYS.portal, KEYS.other]) {
    expect(problems(await world.api.as(key).run(op.ApproveDocument, { id }))).toEqual(['NOT_ALLOWED id']);
  }

  world.member('ben').role = 'no_access';
  const { change } = await world.api
    .as(KEYS.approver)
    .run(op.ApproveDocument, { id, comment: 'For the migration' });
  expect([outcomes(change), change.review]).toEqual([
    { ana: 'UPDATED', ben: 'CONFLICT' },
    { reviewer: 'key:approver', approved: true, comment: 'For the migration' },
  ]);
  expect(world.writes.map(({ body }) => body['comment'])).toEqual([
    `Rolecall change ${id}, by key:portal, applied by key:other, approved by key:approver`,
  ]);
});

it('a rejected change can never run', async () => {
  const world = await World.start({ members, policy });
  const approver = world.api.as(KEYS.approver);
  const { id } = (await world.api.run(op.ReplaceRolesDocument, promote)).change;
  expect((await approver.run(op.RejectDocument, { id, comment: 'No' })).change).toMatchObject({
    status: 'REJECTED',
    review: { approved: false, comment: 'No' },
  });
  expect([problems(await approver.run(op.ApproveDocument, { id })), world.writes]).toEqual([
    ['INVALID_STATE id'],
    [],
  ]);
});
