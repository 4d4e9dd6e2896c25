import { describe, expect, test } from 'vitest';
import { ids, openSandbox, setRole } from './openSandbox.js';

test('replaceMembersRoles sets the role, clears custom roles and keeps attributes', async () => {
  const { bulk, ana, ben, roleId } = await openSandbox();
  ana.customRoleIds = [roleId('auditor')];
  ana.roleAttributes = { projects: ['web'] };
  expect((await bulk(setRole('admin', ana))).body).toEqual({ members: ids(ana), errors: [] });
  expect(ana).toMatchObject({ role: 'admin', customRoleIds: [], roleAttributes: { projects: ['web'] } });
  expect(ben.role).toBe('reader');
});

test('replaceMembersCustomRoles takes keys or IDs and keeps the base role', async () => {
  const { bulk, ana, ben, roleId } = await openSandbox();
  await bulk({
    kind: 'replaceMembersCustomRoles',
    values: ['auditor', roleId('support')],
    memberIDs: ids(ana, ben),
  });
  ben.customRoleIds.pop();
  expect(ana).toMatchObject({ role: 'writer', customRoleIds: [roleId('auditor'), roleId('support')] });
});

test('replaceMembersRoleAttributes replaces the whole map, and __proto__ is a key like any other', async () => {
  const { bulk, get, ana } = await openSandbox();
  ana.roleAttributes = { old: ['x'] };
  const value: unknown = JSON.parse('{"__proto__":["a"]}');
  await bulk({ kind: 'replaceMembersRoleAttributes', value, memberIDs: ids(ana) });
  const { body } = await get(`/members/${ana.id}?expand=roleAttributes`);
  expect(JSON.stringify(body.roleAttributes)).toBe('{"__proto__":["a"]}');
});

describe.each([
  { kind: 'replaceAllMembersRoles', value: 'admin' },
  { kind: 'replaceAllMembersCustomRoles', values: ['support'] },
])('$kind', (instruction) => {
  test.each([
    { filterLastSeen: { never: true } },
    { filterQuery: 'SILVA' },
    { filterRoles: 'no_access|auditor' },
    { filterTeamKey: 'web' },
  ])('leaves out the member who matches %j', async (filter) => {
    const { bulk, ana, ben, chen, dara, eli, roleId } = await openSandbox();
    Object.assign(ana, { lastSeen: 'never', customRoleIds: [roleId('auditor')], teamKeys: ['web'] });
    const before = structuredClone({ ana, ben });
    expect((await bulk({ ...instruction, ...filter })).body.members).toEqual(ids(ben, chen, dara, eli));
    expect(ana).toEqual(before.ana);
    expect(ben).not.toEqual(before.ben);
  });

  test('leaves out a member who matches any one filter, and counts the owner as an admin', async () => {
    const { bulk, ana, ben, chen, dara, eli } = await openSandbox();
    chen.lastSeen = 1000;
    const filters = {
      filterQuery: ana.email,
      ignoredMemberIDs: ids(ben),
      filterLastSeen: { before: 2000 },
      filterRoles: 'admin',
    };
    expect((await bulk({ ...instruction, ...filters })).body).toEqual({
      members: ids(dara, eli),
      errors: [],
    });
  });
});

test('instructions apply in order, and a member is listed once', async () => {
  const { bulk, ana, roleId } = await openSandbox();
  const { body } = await bulk(setRole('reader', ana), {
    kind: 'replaceMembersCustomRoles',
    values: ['auditor'],
    memberIDs: ids(ana),
  });
  expect(body.members).toEqual(ids(ana));
  expect(ana).toMatchObject({ role: 'reader', customRoleIds: [roleId('auditor')] });
});

test.each([
  { kind: 'deleteMembers' },
  { kind: 'replaceAllMembersRoles', value: 'owner' },
  { kind: 'replaceAllMembersRoles', value: 'reader', filterLastSeen: { soon: true } },
  { kind: 'replaceAllMembersCustomRoles', values: ['unknown'] },
  { kind: 'replaceMembersRoles', value: 'reader', memberIDs: [] },
  { kind: 'replaceMembersRoleAttributes', value: { a: 'b' }, memberIDs: ['x'] },
])('the invalid instruction %j fails the whole request', async (invalid) => {
  const { bulk, ana } = await openSandbox();
  expect((await bulk(setRole('admin', ana), invalid)).status).toBe(400);
  expect(ana.role).toBe('writer');
});

test('a bulk update needs the semantic content type', async () => {
  const { patch, ana } = await openSandbox();
  expect((await patch('/members', { instructions: [setRole('admin', ana)] })).status).toBe(400);
  expect(ana.role).toBe('writer');
});

test("the owner and the token's member fail inside a 200", async () => {
  const { bulk, owner, self, ana } = await openSandbox();
  const { status, body } = await bulk(setRole('reader', owner, self, ana));
  expect(status).toBe(200);
  expect(body.errors?.flatMap((error) => Object.keys(error))).toEqual(ids(owner, self));
  expect([owner.role, self.role, ana.role]).toEqual(['owner', 'admin', 'reader']);
});

test("a service token's creator can be changed", async () => {
  const { sandbox, bulk, self } = await openSandbox();
  sandbox.account.serviceToken = true;
  await bulk(setRole('reader', self));
  expect(self.role).toBe('reader');
});
