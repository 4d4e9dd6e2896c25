import { expect, test } from 'vitest';
import { generateAccount, type SandboxMember, type SandboxOptions } from '../../src/sandbox/index.js';
import { ids, openSandbox, SEMANTIC } from './openSandbox.js';

const add = (...members: SandboxMember[]) => ({ kind: 'addMembers', values: ids(...members) });
const remove = (...members: SandboxMember[]) => ({ kind: 'removeMembers', values: ids(...members) });
const MAINTAIN = { actionSet: 'maintainTeam' };
const grant = (verb: string, rights: object, ...members: SandboxMember[]) => ({
  kind: `${verb}PermissionGrants`,
  memberIDs: ids(...members),
  ...rights,
});

async function open(options: SandboxOptions = {}) {
  const clock = { time: 0 };
  const opened = await openSandbox({ now: () => clock.time, ...options });
  const update = (key: string, ...instructions: object[]) =>
    opened.patch(`/teams/${key}`, { instructions }, SEMANTIC);
  return { ...opened, clock, update };
}

test('a team update moves members, and answers with the team alone', async () => {
  const { update, find, ana, ben, chen } = await open({ sealed: true });
  await update('web', add(ana, ben));
  expect(await find('team:web')).toEqual(ids(ana, ben));
  const { status, body } = await update('web', remove(ana), add(chen));
  expect([status, body.key, body.members, body.errors]).toEqual([200, 'web', undefined, undefined]);
  expect(await find('team:web')).toEqual(ids(ben, chen));
});

test('a grant shows on its member, needs no membership, and is removed only by its own rights', async () => {
  const { update, get, ana, ben } = await open();
  await update('web', grant('add', MAINTAIN, ana), grant('add', { actions: ['a', 'b'] }, ana, ben));
  expect((await get(`/members/${ana.id}`)).body.permissionGrants).toEqual([
    { resource: 'team/web', ...MAINTAIN },
    { resource: 'team/web', actions: ['a', 'b'] },
  ]);
  expect((await get('/teams/web/maintainers')).body.items).toMatchObject([{ _id: ana.id, email: ana.email }]);
  await update(
    'web',
    grant('remove', { actions: ['b', 'a'] }, ana),
    grant('remove', { actions: ['a'] }, ben),
  );
  expect([ana.teamKeys, ana.grants, ben.grants?.length]).toEqual([[], [{ teamKey: 'web', ...MAINTAIN }], 1]);
});

test('a refused team update changes nothing', async () => {
  const { sandbox, update, patch, ana, ben } = await open({ switches: { maxIdsPerInstruction: 1 } });
  const answers = [
    await update('nowhere', add(ana)),
    await patch('/teams/web', { instructions: [add(ana)] }),
    await update('web', add(ana), add()),
    await update('web', add(ana), add(ana, ben)),
    await update('web', add(ana), grant('add', {}, ana)),
    await update('web', add(ana), grant('add', { ...MAINTAIN, actions: ['a'] }, ana)),
  ];
  for (const enterprise of [true, false]) {
    Object.assign(sandbox.switches, { enterprise, canWrite: !enterprise });
    answers.push(await update('web', add(ana)));
  }
  expect(answers.map(({ status }) => status)).toEqual([404, 400, 400, 400, 400, 400, 403, 403]);
  expect(ana.teamKeys).toEqual([]);
});

test.each([
  ['ignored', 200, ['web']],
  ['badRequest', 400, []],
] as const)(
  'redundantTeamWrite=%s decides on writes that change nothing',
  async (redundantTeamWrite, status, teams) => {
    const { update, ana, ben, chen } = await open({ switches: { redundantTeamWrite } });
    ben.teamKeys = ['web'];
    for (const redundant of [
      add(ben),
      remove(chen),
      add({ ...ben, id: 'nobody' }),
      grant('remove', MAINTAIN, ben),
    ]) {
      ana.teamKeys = [];
      const answer = await update('web', add(ana), redundant);
      expect([answer.status, ana.teamKeys, ben.teamKeys]).toEqual([status, teams, ['web']]);
    }
  },
);

test('a synced team refuses a change of members, or has it undone a minute later', async () => {
  const { sandbox, clock, update, get, find, ana, ben } = await open();
  ben.teamKeys = ['support'];
  expect((await get('/teams/support')).body._idpSynced).toBe(true);
  expect((await update('support', add(ana))).status).toBe(403);
  expect((await update('support', grant('add', MAINTAIN, ana))).status).toBe(200);

  sandbox.switches.syncedTeamWrite = 'undone';
  await update('support', add(ana), remove(ben));
  await update('web', add(ana));
  clock.time = 59_999;
  expect(await find('team:support')).toEqual(ids(ana));
  clock.time = 60_000;
  expect([await find('team:support'), ana.teamKeys]).toEqual([ids(ben), ['web']]);
});

test('a team update can land late, and reads lag behind it', async () => {
  const { sandbox, clock, update, get, ana } = await open({ switches: { readLagMs: 1000 } });
  sandbox.inject({ kind: 'landLate', afterMs: 5000, status: 504 });
  expect((await update('web', add(ana), grant('add', MAINTAIN, ana))).status).toBe(504);
  const shown = async () => {
    const { teams, permissionGrants } = (await get(`/members/${ana.id}`)).body;
    return [teams ?? [], permissionGrants ?? []].flat().length;
  };
  expect(ana.teamKeys).toEqual([]);
  clock.time = 5000;
  expect([await shown(), ana.teamKeys]).toEqual([0, ['web']]);
  clock.time = 6000;
  expect(await shown()).toBe(2);
});

test('a team update can save only some members or instructions, and still answer 200', async () => {
  const { sandbox, update, find, ana, ben, chen } = await open();
  sandbox.inject({ kind: 'omitMembers', saved: false });
  expect((await update('web', add(ana, ben, chen))).status).toBe(200);
  expect(await find('team:web')).toEqual(ids(ana, chen));
  sandbox.inject({ kind: 'firstInstructionOnly', answer: 'ok' });
  expect((await update('web', remove(ana), add(ben))).status).toBe(200);
  expect(await find('team:web')).toEqual(ids(chen));
});

test("a team's attributes come only when asked for", async () => {
  const { sandbox, get } = await open();
  const roleAttributes = { projects: ['web'] };
  sandbox.account.teams[0].roleAttributes = roleAttributes;
  expect((await get('/teams/platform')).body.roleAttributes).toBeUndefined();
  expect((await get('/teams/platform?expand=roles,roleAttributes')).body).toMatchObject({
    roleAttributes,
    roles: { totalCount: 1 },
  });
});

test("tokens come 25 to a page, and others' personal ones only with showAll", async () => {
  const { sandbox, get, ana } = await open();
  sandbox.account.tokens = Array.from({ length: 30 }, (_, at) => ({
    id: `t${at}`,
    name: `Token ${at}`,
    memberId: ana.id,
    serviceToken: at === 29,
  }));
  expect((await get('/tokens')).body.items).toMatchObject([
    { _id: 't29', name: 'Token 29', memberId: ana.id, serviceToken: true },
  ]);
  const pages = await Promise.all(
    ['', '&limit=100', '&offset=25'].map((query) => get(`/tokens?showAll=true${query}`)),
  );
  expect(pages.map(({ body }) => body.items.length)).toEqual([25, 25, 5]);
});

test('the usual account has a maintainer for each team, one synced team, and both kinds of token', () => {
  const { members, teams, tokens = [] } = generateAccount();
  const maintained = members.flatMap(({ grants = [] }) => grants.map(({ teamKey }) => teamKey));
  expect(new Set(maintained)).toEqual(new Set(teams.map(({ key }) => key)));
  expect(teams.filter(({ idpSynced }) => idpSynced)).toHaveLength(1);
  expect(new Set(tokens.map(({ serviceToken }) => serviceToken))).toEqual(new Set([true, false]));
});
