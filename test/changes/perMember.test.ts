import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { outcomes, problems } from '../kit/Client.js';
import { World } from '../kit/World.js';

it('setMembersAccess sends one instruction for each distinct value, and keeps the parts left out', async () => {
  const world = await World.start({
    members: { ana: { customRoles: ['auditor'] }, ben: {}, cy: {}, dee: {} },
  });
  const roleAttributes = [{ key: 'env', values: ['test'] }];
  const { change } = await world.api.run(op.SetAccessDocument, {
    members: [
      { email: 'ana@example.com', role: 'WRITER', customRoles: null },
      { memberID: world.member('ben').id, role: 'WRITER', roleAttributes },
      { email: 'cy@example.com', role: 'READER', customRoles: ['auditor'], roleAttributes },
      { email: 'dee@example.com' },
      { email: 'ANA@example.com', role: 'WRITER' },
    ],
  });
  expect([world.writes.length, outcomes(change)]).toEqual([
    1,
    { ana: 'UPDATED', ben: 'UPDATED', cy: 'UPDATED', dee: 'UNCHANGED' },
  ]);
  expect(world.instructions).toEqual([
    { kind: 'replaceMembersRoles', value: 'writer', memberIDs: world.ids('ana', 'ben') },
    { kind: 'replaceMembersCustomRoles', values: ['auditor'], memberIDs: world.ids('ana', 'cy') },
    { kind: 'replaceMembersRoleAttributes', value: { env: ['test'] }, memberIDs: world.ids('ben', 'cy') },
  ]);
  expect(world.access('ana')).toMatchObject({ role: 'WRITER', customRoles: ['auditor'] });
});

it('setMembersAccess names each bad item', async () => {
  const world = await World.start({ members: { ana: {} } });
  const email = 'ana@example.com';
  const members: op.MemberAccessInput[] = [
    { role: 'READER' },
    { email, memberID: 'x' },
    { email, role: 'WRITER' },
    { email, role: 'ADMIN' },
    { memberID: 'x', customRoles: ['nope'] },
  ];
  expect(problems(await world.api.run(op.SetAccessDocument, { members }))).toEqual([
    'INVALID_INPUT members.0',
    'INVALID_INPUT members.1',
    'MEMBER_NOT_FOUND members.4.memberID',
    'INVALID_INPUT members.3.email',
    'CUSTOM_ROLE_NOT_FOUND members.4.customRoles.0',
  ]);
  expect(problems(await world.api.run(op.SetAccessDocument, { members: [] }))).toEqual([
    'INVALID_INPUT members',
  ]);
  expect(problems(await world.api.run(op.AddRolesDocument, { emails: [email], customRoles: [] }))).toEqual([
    'INVALID_INPUT customRoles',
  ]);
});

it('adding a role groups the members by the list that each ends up with', async () => {
  const world = await World.start({
    members: {
      ana: { customRoles: ['auditor'] },
      ben: {},
      cy: { customRoles: ['auditor'] },
      dee: { customRoles: ['support'] },
    },
  });
  await world.api.run(op.AddRolesDocument, {
    emails: mail('ana', 'ben', 'cy', 'dee'),
    customRoles: ['support'],
  });
  expect(world.instructions).toEqual([
    { kind: 'replaceMembersCustomRoles', values: ['auditor', 'support'], memberIDs: world.ids('ana', 'cy') },
    { kind: 'replaceMembersCustomRoles', values: ['support'], memberIDs: world.ids('ben') },
  ]);
});

it('when admins are swapped, the old one stays unless the new one is in place', async () => {
  const world = await World.start({
    members: { old: { role: 'admin' }, fresh: {} },
    policy: { minAdmins: 3 },
  });
  const errors = [{ [world.member('fresh').id]: 'managed by the identity provider' }];
  world.sandbox.inject({
    kind: 'status',
    status: 200,
    body: { errors },
    when: ({ method }) => method === 'PATCH',
  });
  const members: op.MemberAccessInput[] = [
    { email: 'old@example.com', role: 'READER' },
    { email: 'fresh@example.com', role: 'ADMIN' },
  ];
  expect(outcomes((await world.api.run(op.SetAccessDocument, { members })).change)).toEqual({
    old: 'FAILED',
    fresh: 'FAILED',
  });
  expect(world.access('old').role).toBe('ADMIN');
  expect(outcomes((await world.api.run(op.SetAccessDocument, { members })).change)).toEqual({
    old: 'UPDATED',
    fresh: 'UPDATED',
  });
});
