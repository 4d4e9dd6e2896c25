import { expect, it } from 'vitest';
import { many } from '../kit/accounts.js';
import { entryOf, outcomes, problems, warnings } from '../kit/Client.js';
import { mutate, named, standing, teamOf, writesTo } from '../kit/teams.js';
import { HOUR } from '../kit/TestClock.js';
import { elapse, eventually, settled } from '../kit/time.js';
import { KEYS, World } from '../kit/World.js';

const join = (team: string, names: string[], options = '') =>
  `addMembersToTeams(${named(...names)}, teamKeys: ["${team}"], options: { ${options} })`;
const leave = (team: string, names: string[], options = '') =>
  `removeMembersFromTeams(${named(...names)}, teamKeys: ["${team}"], options: { ${options} })`;
const ADMIN_TEAMS = { adminCustomRoles: ['superuser'], requireApproval: { adminGrants: true } };

it('only differences are sent, as the preview showed, and a revert undoes only those', async () => {
  const world = await World.start({ members: { ana: {}, ben: { teamKeys: ['web'] } } });
  const plan = (await mutate(world, join('WEB', ['ana', 'ben'], 'dryRun: true'))).change;
  expect(entryOf(plan, 'ana').after).toMatchObject({ teams: ['web'], maintains: [] });
  const { change } = await mutate(world, `applyChange(id: "${plan.id}")`);
  expect(outcomes(change)).toEqual({ ana: 'UPDATED', ben: 'UNCHANGED' });
  expect(world.instructions).toEqual([{ kind: 'addMembers', values: world.ids('ana') }]);
  expect([plan.patches, change.patches]).toEqual([0, 1].map(() => world.writes.map(({ body }) => body)));
  await mutate(world, `revertChange(id: "${plan.id}")`);
  expect([standing(world, 'ana'), standing(world, 'ben')]).toEqual(['READER', 'READER in:web']);
});

it('1,000 members of 2,000 join a team in at most 50 requests', async () => {
  const world = await World.start({ members: many(2000) });
  const names = Object.keys(many(1000));
  const { result } = await world.api.data(
    `mutation { result: ${join('web', names, 'waitSeconds: 50')} { change { counts { updated } } } }`,
  );
  expect(result.change.counts.updated).toBe(1000);
  expect(world.instructions.map(({ values }) => values.length)).toEqual(Array(20).fill(50));
  expect(world.sandbox.requests.length).toBeLessThanOrEqual(50);
});

it('bad input is a coded error with its path, and writes nothing', async () => {
  const world = await World.start({ members: { ana: { teamKeys: ['Data'] }, ben: {} } });
  teamOf(world, 'Data').idpSynced = true;
  const setTeams = (name, teams) =>
    `setMembersAccess(members: [{ email: "${name}@example.com", teams: ${teams} }])`;
  const cases = {
    [join('wbe', ['ana'])]: 'TEAM_NOT_FOUND teamKeys.0',
    [join('data', ['ben'])]: 'INVALID_INPUT teamKeys.0',
    [leave('Data', ['ana'])]: 'INVALID_INPUT teamKeys.0',
    [`addMembersToTeams(${named('ana')}, teamKeys: [])`]: 'INVALID_INPUT teamKeys',
    [`lockOutMembers(${named('ana')}, filter: { everyone: true })`]: 'INVALID_INPUT filter',
    lockOutMembers: 'INVALID_INPUT memberIDs',
    [setTeams('ana', '[]')]: 'INVALID_INPUT members.0.teams',
    [setTeams('ben', '["web", "Data"]')]: 'INVALID_INPUT members.0.teams.1',
  };
  for (const [call, problem] of Object.entries(cases)) {
    expect(problems(await mutate(world, call)), call).toEqual([problem]);
  }
  expect(world.writes).toEqual([]);
  expect((await mutate(world, setTeams('ana', '["Data", "web"]'))).ok).toBe(true);
});

it('access is taken before any is given, and none is given where it could not be taken', async () => {
  const world = await World.start({
    members: { ana: { teamKeys: ['web'] }, ben: { teamKeys: ['web-oncall'] } },
  });
  world.sandbox.inject({ kind: 'status', status: 403, when: writesTo('web-oncall'), times: Infinity });
  const rows = ['ana', 'ben'].map(
    (name) => `{ email: "${name}@example.com", role: WRITER, teams: ["Data"] }`,
  );
  const { change } = await mutate(world, `setMembersAccess(members: [${rows.join()}])`);
  expect(outcomes(change)).toEqual({ ana: 'UPDATED', ben: 'FAILED' });
  expect(world.instructions.map(({ kind }) => kind)).toEqual([
    'removeMembers',
    'removeMembers',
    'replaceMembersRoles',
    'addMembers',
  ]);
  expect([standing(world, 'ana'), standing(world, 'ben')]).toEqual([
    'WRITER in:Data',
    'READER in:web-oncall',
  ]);
});

it('a member who joined meanwhile does not spoil the request for the others', async () => {
  const world = await World.start({
    members: many(3),
    switches: { redundantTeamWrite: 'badRequest', readLagMs: 1000 },
  });
  const until = () => void world.member('m1').teamKeys.push('web');
  world.sandbox.inject({ kind: 'hold', afterSaving: false, when: writesTo('web'), until });
  const { change } = await mutate(world, join('web', ['m0', 'm1', 'm2']));
  expect(outcomes(change)).toEqual({ m0: 'UPDATED', m1: 'UNCHANGED', m2: 'UPDATED' });
});

it('a member whom a team refuses fails alone', async () => {
  const world = await World.start({ members: many(6) });
  const when = (request) =>
    writesTo('web')(request) && JSON.stringify(request.body).includes(world.ids('m4')[0]);
  world.sandbox.inject({
    kind: 'status',
    status: 400,
    body: { message: 'Not this one' },
    when,
    times: Infinity,
  });
  const { change } = await mutate(world, join('web', Object.keys(many(6))));
  expect(change.counts).toMatchObject({ updated: 5, failed: 1 });
  expect(entryOf(change, 'm4').reason).toContain('Not this one');
});

it("joining grants the team's roles, even those that it gained after the plan", async () => {
  const world = await World.start({ members: { ana: {} }, policy: ADMIN_TEAMS });
  const { id } = (await mutate(world, join('web', ['ana'], 'dryRun: true'))).change;
  teamOf(world, 'web').customRoleKeys.push('superuser');
  const { change } = await mutate(world, `applyChange(id: "${id}")`);
  expect([change.status, warnings(change), world.writes]).toEqual([
    'AWAITING_APPROVAL',
    { ADMIN_GRANTED: 1 },
    [],
  ]);
  await mutate(world, `approveChange(id: "${id}")`, KEYS.approver);
  expect(standing(world, 'ana')).toBe('READER in:web');
});

it('a team that gains an admin role while a change waits is not joined', async () => {
  const world = await World.start({ members: { ana: {} }, policy: ADMIN_TEAMS });
  const when = (request) =>
    writesTo('web')(request) && teamOf(world, 'web').customRoleKeys.push('superuser') > 0;
  world.sandbox.inject({ kind: 'status', status: 409, when });
  const { change } = await mutate(world, join('web', ['ana']));
  expect([outcomes(change), standing(world, 'ana')]).toEqual([{ ana: 'CONFLICT' }, 'READER']);
});

it('minAdmins counts those who are admins through a team, but not for a while only', async () => {
  const members = { ana: { teamKeys: ['web'] }, ben: {} };
  const world = await World.start({ members, policy: { adminCustomRoles: ['editor'], minAdmins: 3 } });
  await mutate(world, join('web', ['ben'], 'durationMinutes: 60'));
  expect(problems(await mutate(world, leave('web', ['ana'])))).toEqual(['TOO_FEW_ADMINS']);
  await mutate(world, join('web', ['ben']));
  expect((await mutate(world, leave('web', ['ana']))).ok).toBe(true);
});

it('a limited actor moves people only in its manageTeams, and only those whom it could change before', async () => {
  const actors = {
    'key:portal': { teams: ['web'], manageTeams: ['web', 'data'] },
    'key:other': { maxMembers: 5 },
  };
  const world = await World.start({ members: { ana: { teamKeys: ['web'] }, ben: {} }, policy: { actors } });
  expect(problems(await mutate(world, join('web', ['ben'])))).toEqual(['NOT_ALLOWED']);
  expect(problems(await mutate(world, join('web-oncall', ['ana'])))).toEqual(['NOT_ALLOWED']);
  expect(problems(await mutate(world, `lockOutMembers(${named('ana')})`, KEYS.other))).toEqual([
    'NOT_ALLOWED',
  ]);
  expect(world.writes).toEqual([]);
  await mutate(world, 'setMembersAccess(members: [{ email: "ana@example.com", teams: ["Data"] }])');
  expect(standing(world, 'ana')).toBe('READER in:Data');
});

it('a temporary membership ends once the team stops refusing', async () => {
  const world = await World.start({ members: { ana: {} } });
  await mutate(world, join('web', ['ana'], 'durationMinutes: 60'));
  world.sandbox.inject({ kind: 'status', status: 403, when: writesTo('web'), times: 3 });
  await elapse(world, HOUR);
  expect([standing(world, 'ana'), world.writes.length]).toEqual(['READER', 5]);
});

it('an end does not give back a team that has gained an admin role', async () => {
  const world = await World.start({ members: { ana: { teamKeys: ['web', 'Data'] } }, policy: ADMIN_TEAMS });
  await mutate(
    world,
    `removeMembersFromTeams(${named('ana')}, teamKeys: ["web", "Data"], options: { durationMinutes: 60 })`,
  );
  teamOf(world, 'web').customRoleKeys.push('superuser');
  await elapse(world, HOUR);
  const [latest] = (await world.api.data('{ changes(limit: 1) { nodes { id } } }')).changes.nodes;
  expect(entryOf(await settled(world, latest.id), 'ana').reason).toContain('gained the admin role superuser');
  await eventually(world, () => expect(standing(world, 'ana')).toBe('READER in:Data'));
});

it('a filter adds one custom role and keeps the others, and its entries say nothing of teams', async () => {
  const world = await World.start({
    members: { ana: { customRoles: ['auditor'], teamKeys: ['web'] }, ben: {} },
  });
  const { change } = await mutate(
    world,
    'addMembersCustomRoles(filter: { everyone: true }, customRoles: ["support"])',
  );
  expect([standing(world, 'ana'), standing(world, 'ben')]).toEqual([
    'READER auditor support in:web',
    'READER support',
  ]);
  expect(entryOf(change, 'ana').after).toMatchObject({ teams: null, maintains: null });
});
