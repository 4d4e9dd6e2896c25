import { expect, test } from 'vitest';
import { openSandbox } from './openSandbox.js';

const makeAdmin = { op: 'replace', path: '/role', value: 'admin' };

test('replacing the role keeps custom roles, and the reply lacks attributes', async () => {
  const { patch, ana, roleId } = await openSandbox();
  Object.assign(ana, { customRoleIds: [roleId('auditor')], roleAttributes: { projects: ['web'] } });
  const { body } = await patch(`/members/${ana.id}`, [makeAdmin]);
  expect(body).toMatchObject({ role: 'admin', customRoles: [roleId('auditor')] });
  expect(body).not.toHaveProperty('roleAttributes');
  expect(ana.roleAttributes).toEqual({ projects: ['web'] });
});

test('one commented patch can set the role and clear custom roles and attributes', async () => {
  const { patch, ana, roleId } = await openSandbox();
  Object.assign(ana, { customRoleIds: [roleId('auditor')], roleAttributes: { projects: ['web'] } });
  await patch(`/members/${ana.id}`, {
    comment: 'Promotion',
    patch: [
      makeAdmin,
      { op: 'replace', path: '/customRoles', value: [] },
      { op: 'replace', path: '/roleAttributes', value: {} },
    ],
  });
  expect([ana.role, ana.customRoleIds, ana.roleAttributes]).toEqual(['admin', [], {}]);
});

test('add, remove and test reach into lists and maps', async () => {
  const { patch, ana, roleId } = await openSandbox();
  await patch(`/members/${ana.id}`, [
    { op: 'test', path: '/email', value: ana.email },
    { op: 'add', path: '/customRoles/-', value: roleId('auditor') },
    { op: 'add', path: '/customRoles/0', value: roleId('support') },
    { op: 'add', path: '/customRoles/-', value: roleId('contractor') },
    { op: 'remove', path: '/customRoles/1' },
    { op: 'add', path: '/roleAttributes/__proto__', value: ['x'] },
    { op: 'add', path: '/roleAttributes/a~1b', value: ['y'] },
  ]);
  expect(ana.customRoleIds).toEqual([roleId('support'), roleId('contractor')]);
  expect(JSON.stringify(ana.roleAttributes)).toBe('{"__proto__":["x"],"a/b":["y"]}');
});

test.each([
  { op: 'test', path: '/role', value: 'reader' },
  { op: 'replace', path: '/email', value: 'other@example.com' },
  { op: 'replace', path: '/customRoles', value: ['auditor'] },
  { op: 'replace', path: '/role', value: 'owner' },
  { op: 'replace', path: '/customRoles' },
  { op: 'remove', path: '/customRoles/0' },
  { op: 'move', path: '/role', from: '/email' },
])('a patch that holds %j changes nothing', async (operation) => {
  const { patch, ana } = await openSandbox();
  expect((await patch(`/members/${ana.id}`, [makeAdmin, operation])).status).toBe(400);
  expect(ana.role).toBe('writer');
});

test("the owner and the token's member are refused, the owner with a bare message", async () => {
  const { patch, owner } = await openSandbox();
  const { status, body } = await patch(`/members/${owner.id}`, [makeAdmin]);
  expect([status, Object.keys(body)]).toEqual([400, ['message']]);
  expect((await patch('/members/me', [makeAdmin])).status).toBe(400);
});
