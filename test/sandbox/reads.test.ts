import { expect, test } from 'vitest';
import { generateAccount } from '../../src/sandbox/index.js';
import { ids, openSandbox } from './openSandbox.js';

test('only the raw token is accepted', async () => {
  const { sandbox } = await openSandbox();
  const statusWith = async (authorization: string): Promise<number> =>
    (await fetch(`${sandbox.url}/api/v2/members`, { headers: { authorization } })).status;
  expect(await statusWith(sandbox.token)).toBe(200);
  expect(await statusWith(`Bearer ${sandbox.token}`)).toBe(401);
  expect(await statusWith('')).toBe(401);
});

test('following next links visits every member once, 20 at a time', async () => {
  const { sandbox, get } = await openSandbox({ account: generateAccount({ members: 45 }) });
  const pages: unknown[][] = [];
  for (let href: string | undefined = '/members'; href;) {
    const { body } = await get(href);
    pages.push(body.items.map((item) => item._id));
    href = body._links.next?.href.replace('/api/v2', '');
  }
  expect(pages.map((page) => page.length)).toEqual([20, 20, 5]);
  expect(pages.flat()).toEqual(ids(...sandbox.account.members));
});

test('pages stop at 1000 members and 100 teams', async () => {
  const { sandbox, get } = await openSandbox({ account: generateAccount({ members: 1100 }) });
  for (let n = 0; n < 120; n++) sandbox.account.teams.push({ key: `t${n}`, name: 'T', customRoleKeys: [] });
  expect((await get('/members?limit=5000')).body.items).toHaveLength(1000);
  expect((await get('/teams?limit=5000')).body.items).toHaveLength(100);
});

test('custom roles come as IDs, and their keys and the attributes only when expanded', async () => {
  const { get, ana, roleId } = await openSandbox();
  ana.customRoleIds = [roleId('auditor')];
  ana.roleAttributes = { projects: ['a', 'b'] };
  const plain = (await get(`/members/${ana.id}`)).body;
  expect(plain.customRoles).toEqual([roleId('auditor')]);
  expect(plain).not.toHaveProperty('customRolesInfo');
  expect(plain).not.toHaveProperty('roleAttributes');
  expect((await get(`/members/${ana.id}?expand=customRoles,roleAttributes`)).body).toMatchObject({
    customRolesInfo: [{ _id: roleId('auditor'), key: 'auditor' }],
    roleAttributes: { projects: ['b', 'a'] },
  });
});

test('one account shows every spelling of an empty field', async () => {
  const { get } = await openSandbox({ account: generateAccount() });
  const { items } = (await get('/members?limit=200')).body;
  expect(items.map((item) => item._lastSeen)).toEqual(expect.arrayContaining([null, 0, undefined]));
  expect(items.map((item) => item.customRoles)).toEqual(expect.arrayContaining([null, []]));
  expect(items.map((item) => item.teams)).toEqual(expect.arrayContaining([undefined, []]));
});

test('a list holds the members who match all of its filters', async () => {
  const { find, owner, self, ana, ben, chen, roleId } = await openSandbox();
  ana.teamKeys = ['web'];
  ben.teamKeys = ['web'];
  ben.lastSeen = 'never';
  chen.lastSeen = 'noData';
  chen.customRoleIds = [roleId('auditor')];
  expect(await find('team:web,role:writer')).toEqual(ids(ana));
  expect(await find('role:admin|auditor')).toEqual(ids(owner, self, chen));
  expect(await find('query:ANA SIL')).toEqual(ids(ana));
  expect(await find('noteam:false')).toEqual(ids(ana, ben));
  expect(await find('lastSeen:{"never":true}')).toEqual(ids(ben));
  expect(await find('lastSeen:{"noData":true}')).toEqual(ids(chen));
  expect(await find(`id:${ben.id}|unknown|${ana.id}|${ben.id}`)).toEqual(ids(ana, ben));
  expect(await find(`email:${ana.email}|nobody@example.com`)).toEqual(ids(ana));
});

test('query is decoded twice, so a plus is found only when escaped twice', async () => {
  const { find, ana } = await openSandbox();
  ana.email = 'a+b@example.com';
  expect(await find('query:a+b@example.com')).toEqual([]);
  expect(await find('query:a%2Bb@example.com')).toEqual(ids(ana));
});

test.each([
  'filter=query:Silva, Ana',
  'filter=colour:red',
  'filter=lastSeen:soon',
  'filter=noteam:1',
  'sort=age',
  'limit=0',
  'offset=-1',
])('a list with %s is refused', async (query) => {
  const { get } = await openSandbox();
  expect(await get(`/members?${query}`)).toMatchObject({ status: 400, body: { code: 'invalid_request' } });
});

test('look-ups and sorted lists follow direct edits to the account', async () => {
  const { sandbox, get, find, self, ana, ben, eli } = await openSandbox();
  const first = async (sort: string): Promise<unknown> =>
    (await get(`/members?sort=${sort}`)).body.items[0]?._id;
  expect(await first('displayName')).toBe(self.id);
  eli.firstName = 'Aaron';
  expect(await first('displayName')).toBe(eli.id);
  ben.lastSeen = 'never';
  expect(await first('lastSeen')).toBe(ben.id);
  ana.lastSeen = Date.now() + 1;
  expect(await first('-lastSeen')).toBe(ana.id);

  expect(await find(`id:${ana.id}`)).toEqual(ids(ana));
  sandbox.account.members.splice(2, 1);
  sandbox.account.members.push({ ...ana, id: 'newcomer' });
  expect(await find(`id:${ana.id}|${ben.id}|newcomer`)).toEqual([ben.id, 'newcomer']);
  expect((await get(`/members/${ana.id}`)).status).toBe(404);
});

test('me and caller-identity name the member behind the token', async () => {
  const { sandbox, get, self } = await openSandbox();
  expect((await get('/members/me')).body._id).toBe(self.id);
  sandbox.account.serviceToken = true;
  expect((await get('/caller-identity')).body).toMatchObject({
    accountId: sandbox.account.id,
    memberId: self.id,
    serviceToken: true,
  });
});

test('a role is found by key or by ID', async () => {
  const { get, roleId } = await openSandbox();
  expect((await get('/roles/auditor')).body._id).toBe(roleId('auditor'));
  expect((await get(`/roles/${roleId('auditor')}`)).body.key).toBe('auditor');
  expect((await get('/roles/unknown')).status).toBe(404);
});

test("a team's expanded roles stop at 25, and only its roles route gives them all", async () => {
  const { sandbox, get } = await openSandbox();
  const customRoleKeys = Array.from({ length: 30 }, (_, n) => `role-${n}`);
  sandbox.account.teams.push({ key: 'big', name: 'Big', customRoleKeys });
  expect((await get('/teams/big?expand=roles')).body).toHaveProperty('roles.items.length', 25);
  expect((await get('/teams/big/roles?limit=50')).body.items.map(({ key }) => key)).toEqual(customRoleKeys);
  const { items } = (await get('/teams?filter=query:big&expand=roles,members')).body;
  expect(items).toMatchObject([{ key: 'big', members: { totalCount: 0 } }]);
  expect(items[0]).not.toHaveProperty('roles');
});
