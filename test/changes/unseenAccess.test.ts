import { expect, it } from 'vitest';
import { accountOf, type MemberSpec, roleId } from '../kit/accounts.js';
import { outcomes, problems, warnings } from '../kit/Client.js';
import { mutate, named, standing, teamOf } from '../kit/teams.js';
import { hurry } from '../kit/time.js';
import { KEYS, World } from '../kit/World.js';
import { allow, deny, FLAGS } from '../permissions/evaluatorKit.js';

const OWN_FLAGS = 'proj/${roleAttribute/apps}:env/*:flag/*';
const ROLES = {
  viewer: [allow('viewProject', 'proj/*')],
  toggler: [allow('updateOn', OWN_FLAGS)],
  editor: [allow('*', FLAGS)],
  lead: [allow('updateTeamMembers', 'team/${roleAttribute/squads}'), allow('updateOn', OWN_FLAGS)],
  hr: [allow('updateRole', 'member/*'), deny('*', 'member/${roleAttribute/spared}')],
};
const ADMIN_GRANTS = { requireApproval: { adminGrants: true } };
const EVERY_CHANGE = { requireApproval: { above: 0 } };

function start(members: Record<string, MemberSpec>, teams: Record<string, object>, policy = {}) {
  const account = Object.assign(accountOf(members), {
    roles: Object.entries(ROLES).map(([key, statements]) => ({
      id: roleId(key),
      key,
      name: key,
      policy: statements,
    })),
    teams: Object.entries(teams).map(([key, team]) => ({ key, name: key, customRoleKeys: [], ...team })),
  });
  return World.start({ account, policy });
}

const roleOf = (world: World, key: string) => world.sandbox.account.roles.find((role) => role.key === key);
const join = (name: string, team: string) => `addMembersToTeams(${named(name)}, teamKeys: ["${team}"])`;
const scope = (name: string, key: string, ...values: string[]) =>
  `replaceMembersRoleAttributes(${named(name)}, roleAttributes: [{ key: "${key}", values: ${JSON.stringify(values)} }])`;
const approve = (world: World, { change }) =>
  mutate(world, `approveChange(id: "${change.id}")`, KEYS.approver);

function breakRoles(world: World, status: number) {
  const fault = { isOn: true };
  const when = ({ path }) => fault.isOn && path === '/api/v2/roles';
  world.sandbox.inject({ kind: 'status', status, times: Infinity, when });
  return fault;
}

it('a grant waits while an outage hides whether its role was widened, and taking away does not', async () => {
  const world = await start(
    { ana: {}, ben: { teamKeys: ['web'] } },
    { web: { customRoleKeys: ['viewer'] } },
    EVERY_CHANGE,
  );
  const grant = await mutate(world, join('ana', 'web'));
  const removal = await mutate(world, `removeMembersFromTeams(${named('ben')}, teamKeys: ["web"])`);
  roleOf(world, 'viewer').policy = ROLES.hr;
  const fault = breakRoles(world, 503);
  const { errors } = await hurry(
    world,
    world.api.as(KEYS.approver).post(`mutation { approveChange(id: "${grant.change.id}") { ok } }`),
  );
  expect(errors).toMatchObject([{ extensions: { code: 'UPSTREAM_UNAVAILABLE' } }]);
  expect((await approve(world, removal)).change.status).toBe('SUCCEEDED');
  fault.isOn = false;
  expect([problems(await approve(world, grant)), standing(world, 'ana')]).toEqual([
    ['PLAN_EXPIRED id'],
    'READER',
  ]);
});

it.each([
  [503, 'AWAITING_APPROVAL'],
  [403, 'SUCCEEDED'],
])('under adminGrants, giving a role while the list of roles answers %i is %s', async (status, expected) => {
  const world = await start({ ana: {} }, { people: { customRoleKeys: ['hr'] } }, ADMIN_GRANTS);
  breakRoles(world, status);
  expect((await mutate(world, join('ana', 'people'))).change.status).toBe(expected);
});

it('onlyReduce minds the attributes of a team that has no roles, also one joined after the plan', async () => {
  const viewer = { customRoles: ['viewer'] };
  const world = await start(
    { ana: { ...viewer, teamKeys: ['shop'] }, ben: viewer, cy: viewer },
    { shop: { roleAttributes: { apps: ['shop'] } } },
  );
  const { change } = await mutate(
    world,
    `addMembersCustomRoles(${named('cy', 'ben', 'ana')}, customRoles: ["toggler"], options: { onlyReduce: true, dryRun: true })`,
  );
  expect(outcomes(change)).toEqual({ ana: 'SKIPPED', ben: 'PENDING', cy: 'PENDING' });
  world.member('ben').teamKeys = ['shop'];
  const applied = await mutate(world, `applyChange(id: "${change.id}")`);
  expect(outcomes(applied.change)).toEqual({ ana: 'SKIPPED', ben: 'SKIPPED', cy: 'UPDATED' });
});

it('a transition keeps apart those whose team without roles may give its attributes', async () => {
  const world = await start(
    { ana: { customRoles: ['viewer'] }, ben: { customRoles: ['viewer'], teamKeys: ['shop'] } },
    { shop: { roleAttributes: { apps: ['shop'] } } },
  );
  const { change } = await mutate(
    world,
    `addMembersCustomRoles(${named('ana', 'ben')}, customRoles: ["toggler"])`,
  );
  const shown = await world.api.data(`{ change(id: "${change.id}") { transitions { gains } } }`);
  expect(shown.change.transitions).toEqual([{ gains: 'NO' }, { gains: 'MAYBE' }]);
});

it('attributes are an admin grant where they let a role hand out more, and only there', async () => {
  const lead = { customRoles: ['lead'], roleAttributes: { squads: ['web-*'] } };
  const hr = { customRoles: ['hr'], roleAttributes: { spared: ['a', 'b'] } };
  const world = await start(
    { ana: lead, ben: lead, cy: lead, dee: lead, eli: { teamKeys: ['leads'] }, fay: hr, gil: hr },
    { all: { roleAttributes: { squads: ['*'] } }, leads: { customRoleKeys: ['lead'] } },
    ADMIN_GRANTS,
  );
  for (const [call, isGrant] of [
    [scope('ana', 'squads', '*'), true],
    [scope('ben', 'squads', 'web-eu'), false],
    [scope('cy', 'apps', '*'), false],
    [join('dee', 'all'), true],
    [scope('eli', 'squads', 'all'), true],
    [scope('fay', 'spared', 'a'), true],
    [scope('gil', 'spared', 'a', 'b', 'c'), false],
  ] as const) {
    const { change } = await mutate(world, call);
    expect([call, change.status, warnings(change).ADMIN_GRANTED]).toEqual(
      isGrant ? [call, 'AWAITING_APPROVAL', 1] : [call, 'SUCCEEDED', undefined],
    );
  }
});

it('a role that was widened stops a change that extends it by attributes, and not one that narrows it', async () => {
  const member = { customRoles: ['viewer', 'toggler'], roleAttributes: { apps: ['blog', 'wiki'] } };
  const world = await start({ ana: member, ben: member }, {}, EVERY_CHANGE);
  const wider = await mutate(world, scope('ana', 'apps', 'shop'));
  const narrower = await mutate(world, scope('ben', 'apps', 'blog'));
  roleOf(world, 'toggler').policy = [allow('*', OWN_FLAGS)];
  expect([problems(await approve(world, wider)), problems(await approve(world, narrower))]).toEqual([
    ['PLAN_EXPIRED id'],
    [],
  ]);
});

it('a deny that trades its attribute for a fixed pattern is a widening', async () => {
  const world = await start({ ana: {} }, {}, EVERY_CHANGE);
  const held = await mutate(world, `addMembersCustomRoles(${named('ana')}, customRoles: ["hr"])`);
  roleOf(world, 'hr').policy = [allow('updateRole', 'member/*'), deny('*', 'member/s*')];
  expect(problems(await approve(world, held))).toEqual(['PLAN_EXPIRED id']);
});

it('joining a team that was edited before approval runs only if the team gives no more', async () => {
  const edits = {
    role: [{ customRoleKeys: ['toggler', 'editor'] }, 'REJECTED'],
    values: [{ roleAttributes: { apps: ['*'] } }, 'REJECTED'],
    fewer: [{ customRoleKeys: [] }, 'SUCCEEDED'],
    held: [{ customRoleKeys: ['toggler', 'viewer'] }, 'SUCCEEDED'],
  } as const;
  const each = <Value>(make: () => Value) =>
    Object.fromEntries(Object.keys(edits).map((key) => [key, make()]));
  const world = await start(
    each(() => ({ customRoles: ['viewer'] })),
    each(() => ({ customRoleKeys: ['toggler'], roleAttributes: { apps: ['blog'] } })),
    EVERY_CHANGE,
  );
  for (const [key, [edit, status]] of Object.entries(edits)) {
    const held = await mutate(world, join(key, key));
    Object.assign(teamOf(world, key), edit);
    expect([key, (await approve(world, held)).change.status]).toEqual([key, status]);
  }
});
