import { readdirSync, readFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { accountOf, many, type MemberSpec, roleId } from '../kit/accounts.js';
import { World } from '../kit/World.js';

const SECRET = 'sdk-7d1f-never-to-be-seen';
const FLAG = 'proj/shop:env/live:flag/banner';
const allow = (resource: string, ...actions: string[]) => ({
  effect: 'allow',
  resources: [resource],
  actions,
});
const POLICIES = {
  editor: [allow('proj/*:env/*:flag/*', 'updateOn')],
  careful: [allow('proj/*:env/*;{critical:false}:flag/*', 'updateOn')],
  marketer: [allow('proj/*;retail:env/*:flag/*;campaign', 'updateOn')],
  scoped: [allow('proj/${roleAttribute/projects}:env/*:flag/*', 'updateOn')],
};

function start(members: Record<string, MemberSpec>, options = {}) {
  const account = accountOf(members);
  Object.assign(account, {
    roles: Object.entries(POLICIES).map(([key, policy]) => ({
      id: roleId(key),
      key,
      name: key,
      policy,
      basePermissions: 'reader',
    })),
    teams: [
      { key: 'web', name: 'Web', customRoleKeys: ['editor'] },
      { key: 'shop', name: 'Shop', customRoleKeys: ['scoped'], roleAttributes: { projects: ['shop'] } },
      { key: 'blog', name: 'Blog', customRoleKeys: ['scoped'], roleAttributes: { projects: ['blog'] } },
    ],
    projects: [
      {
        key: 'shop',
        tags: ['retail'],
        environments: [
          { key: 'live', critical: true, apiKey: SECRET, mobileKey: SECRET },
          ...Array.from({ length: 120 }, (_, index) => ({ key: `preview-${index}`, apiKey: SECRET })),
        ],
        flags: [{ key: 'banner', tags: ['campaign'] }, { key: 'search' }],
      },
    ],
  });
  return World.start({ account, ...options });
}

const WHO = `query ($action: String!, $resource: String!, $match: MemberMatch, $limit: Int! = 50, $offset: Int! = 0) {
  whoCan(action: $action, resource: $resource, match: $match, limit: $limit, offset: $offset) {
    totalCount hasNextPage nodes { member { email } decision { verdict reasons { message } } } } }`;
const CAN = `query ($action: String!, $resource: String!) { members(limit: 1000) {
  nodes { email can(action: $action, resource: $resource) { verdict reasons { message } } } } }`;

const nameOf = ({ email }) => email.split('@')[0];

async function who({ api }: World, resource = FLAG, more = {}) {
  const { whoCan } = await api.data(WHO, { action: 'updateOn', resource, ...more });
  return whoCan.nodes.map(({ member, decision }) => `${nameOf(member)} ${decision.verdict}`);
}

async function verdicts({ api }: World, resource = FLAG, action = 'updateOn') {
  const { members } = await api.data(CAN, { action, resource });
  return Object.fromEntries(members.nodes.map((member) => [nameOf(member), member.can.verdict]));
}

/** What was read since the last call, other than members. */
function reads({ sandbox }: World) {
  const paths = sandbox.requests.splice(0).map(({ path }) => path.replace('/api/v2', ''));
  return paths.filter((path) => path !== '/members').toSorted();
}

it('whoCan lists the allowed and then the uncertain, each by name, and pages and filters them', async () => {
  const world = await start({
    owner: { role: 'owner', customRoles: ['careful'] },
    zoe: { role: 'writer' },
    abe: { customRoles: ['marketer'] },
    ben: {},
    cy: { teamKeys: ['web'] },
    dee: { role: 'writer', customRoles: ['careful'] },
  });
  const unknownFlag = 'proj/shop:env/live:flag/not-made-yet';
  expect(await who(world, unknownFlag)).toEqual([
    'cy ALLOWED',
    'owner ALLOWED',
    'robot ALLOWED',
    'zoe ALLOWED',
    'abe UNCERTAIN',
  ]);
  const page = await world.api.data(WHO, { action: 'updateOn', resource: unknownFlag, limit: 1, offset: 3 });
  expect(page.whoCan).toMatchObject({
    totalCount: 5,
    hasNextPage: true,
    nodes: [{ member: { email: 'zoe@example.com' } }],
  });
  expect(await who(world, FLAG, { match: { teamKey: 'web' } })).toEqual(['cy ALLOWED']);
  expect(await verdicts(world)).toMatchObject({ abe: 'ALLOWED', ben: 'DENIED', dee: 'DENIED' });
  expect(await verdicts(world, 'proj/shop:env/preview-119:flag/search')).toMatchObject({
    abe: 'DENIED',
    dee: 'ALLOWED',
  });
});

it('a decision names the role, its team and the statement, as they are at that moment', async () => {
  const world = await start({ cy: { teamKeys: ['web'] } });
  const ask = async () =>
    (
      await world.api.data(`{ member(email: "cy@example.com") { can(action: "updateOn", resource: "${FLAG}") {
        verdict reasons { role { key source team { name } } statement } } } }`)
    ).member.can;
  const { verdict, reasons } = await ask();
  expect(verdict).toBe('ALLOWED');
  expect(reasons).toContainEqual({
    role: { key: 'editor', source: 'TEAM', team: { name: 'Web' } },
    statement: POLICIES.editor[0],
  });
  world.sandbox.account.roles[0].policy = [];
  expect((await ask()).verdict).toBe('DENIED');
});

it('a fact is read only when a role in force needs it, and once however many members and questions do', async () => {
  const world = await start({ ana: { customRoles: ['editor'] }, ...many(30, { customRoles: ['marketer'] }) });
  await who(world, FLAG, { match: { query: 'ana' } });
  expect(reads(world)).toEqual(['/roles']);
  await who(world, 'proj/shop;retail:env/live:flag/banner;campaign');
  expect(reads(world)).toEqual(['/roles']);
  await world.api.data(`{
    whoCan(action: "updateOn", resource: "${FLAG}") { totalCount }
    members { nodes {
      live: can(action: "updateOn", resource: "${FLAG}") { verdict }
      preview: can(action: "updateOn", resource: "proj/shop:env/preview-1:flag/banner") { verdict } } } }`);
  expect(reads(world)).toEqual(['/flags/shop/banner', '/projects/shop', '/roles']);
});

it("a team's attributes are read only where they could decide", async () => {
  const world = await start({
    ana: { teamKeys: ['shop'] },
    ben: { teamKeys: ['blog'] },
    cy: { teamKeys: ['web'] },
    dee: { customRoles: ['scoped'], roleAttributes: { projects: ['shop'] } },
    eli: { customRoles: ['scoped'], roleAttributes: { projects: ['blog'] } },
  });
  expect(await verdicts(world)).toMatchObject({
    ana: 'ALLOWED',
    ben: 'DENIED',
    dee: 'ALLOWED',
    eli: 'DENIED',
  });
  expect(reads(world)).toEqual(['/roles', '/teams/blog', '/teams/shop']);
  await verdicts(world, 'member/*', 'updateRole');
  expect(reads(world)).toEqual(['/roles']);
  world.sandbox.inject({ kind: 'status', status: 403, when: ({ path }) => path.endsWith('/teams/shop') });
  expect(await verdicts(world)).toMatchObject({ ana: 'UNCERTAIN', ben: 'DENIED', cy: 'ALLOWED' });
});

it('roles that cannot be listed leave only the answers that depend on them uncertain', async () => {
  const world = await start({
    ana: { customRoles: ['editor'] },
    ben: {},
    cy: { role: 'writer', teamKeys: ['web'] },
  });
  world.sandbox.inject({
    kind: 'status',
    status: 403,
    times: Infinity,
    when: ({ path }) => path.endsWith('/roles'),
  });
  expect(await who(world)).toEqual(['cy ALLOWED', 'owner ALLOWED', 'robot ALLOWED', 'ana UNCERTAIN']);
});

it('a right over a team is not passed off as a denial', async () => {
  const world = await start({
    ana: { grants: [{ teamKey: 'web', actionSet: 'maintainTeam' }] },
    ben: { grants: [{ teamKey: 'shop', actionSet: 'maintainTeam' }], role: 'no_access' },
    cy: { grants: [{ teamKey: 'web', actions: ['updateTeamName'] }], role: 'no_access' },
    dee: { grants: [{ teamKey: 'web', actions: ['updateTeamMembers'] }], role: 'no_access' },
  });
  expect(await verdicts(world, 'team/web', 'updateTeamMembers')).toMatchObject({
    ana: 'UNCERTAIN',
    ben: 'DENIED',
    cy: 'DENIED',
    dee: 'UNCERTAIN',
  });
});

it('SDK keys reach no answer, log, metric or file, whatever the reply that holds them', async () => {
  const world = await start({ dee: { customRoles: ['careful'] } }, { env: { LOG_LEVEL: 'trace' } });
  const replies = [
    [undefined, 'DENIED'],
    [{ status: 403, body: { message: `Not for ${SECRET}` } }, 'UNCERTAIN'],
    [{ status: 200, body: `{"items":[{"apiKey":"${SECRET}"` }, 'UNCERTAIN'],
    [{ status: 200, body: { items: [{ apiKey: SECRET }] } }, 'UNCERTAIN'],
  ] as const;
  // Each reply has a project of its own, so that their retries pass side by side.
  const answers = await Promise.all(
    replies.map(async ([reply, verdict], index) => {
      const project = reply ? `broken-${index}` : 'shop';
      if (reply) {
        world.sandbox.inject({
          kind: 'status',
          ...reply,
          times: Infinity,
          when: ({ path }) => path.includes(project),
        });
      }
      const data = await world.api.data(CAN, {
        action: 'updateOn',
        resource: `proj/${project}:env/live:flag/banner`,
      });
      expect(data.members.nodes.find((member) => nameOf(member) === 'dee').can.verdict).toBe(verdict);
      return data;
    }),
  );
  const directory = world.env.ROLECALL_DATA_DIR;
  const files = existsSync(directory) ? readdirSync(directory, { recursive: true, withFileTypes: true }) : [];
  const stored = files
    .filter((file) => file.isFile())
    .map((file) => readFileSync(join(file.parentPath, file.name), 'latin1'));
  expect(world.logs.length).toBeGreaterThan(0);
  expect(
    [JSON.stringify(answers), await world.api.metrics(), ...world.logs, ...stored].join('\n'),
  ).not.toContain(SECRET);
});

it('a malformed or too costly question is refused, and no key leads to another route', async () => {
  const world = await start({ abe: { customRoles: ['marketer'] } });
  const malformed = await world.api.post(WHO, { action: 'updateOn', resource: 'proj/shop::flag', limit: -1 });
  expect(malformed.errors).toMatchObject([
    {
      message: expect.stringMatching(/^resource: .*proj\/.*:env\//),
      extensions: { code: 'BAD_USER_INPUT', userErrors: [{ path: ['resource'] }, { path: ['limit'] }] },
    },
  ]);
  const costly = await world.api.post(`{ whoCan(action: "updateOn", resource: "${FLAG}", limit: 1000) {
    nodes { member { teams { members(limit: 100) { nodes { id } } } } } } }`);
  expect(costly.errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
  expect(world.sandbox.requests).toEqual([]);

  const { errors } = await world.api.post(CAN, { action: ' ', resource: FLAG });
  expect(errors[0].extensions).toMatchObject({ code: 'BAD_USER_INPUT', userErrors: [{ path: ['action'] }] });
  await world.api.post(WHO, { action: 'updateOn', resource: 'proj/..:env/live:flag/tokens' });
  expect(reads(world).filter((path) => path !== '/roles')).toEqual([]);
});

async function decisionOn({ api }: World, name: string, action: string, resource: string) {
  const { members } = await api.data(CAN, { action, resource });
  const { verdict, reasons } = members.nodes.find((member) => nameOf(member) === name).can;
  return `${verdict}: ${reasons.map(({ message }) => message).join(' ')}`;
}

it('an answer says what it supposes, what looks like a slip, and what it cannot know', async () => {
  const world = await start({ ana: { customRoles: ['editor'] } });
  const flags = 'proj/*:env/*:flag/*';
  for (const [denied, action, resource, expected] of [
    [
      'env/*;{critical:true}:flag/*',
      'updateOn',
      'proj/*:env/live:flag/*',
      /^ALLOWED.*supposes that env.live is not critical/,
    ],
    ['env/*;{critical:true}:flag/*', 'updateOn', 'proj/shop:env/live:flag/*', /^DENIED/],
    ['env/test:flag/*', 'updateOn', 'proj/*:env/live:flag/*', /^ALLOWED(?!.*supposes)/],
    ['env/live:flag/*', 'updateOn', 'proj/shop:env/Live:flag/banner', /env.Live is not env.live/],
    ['env/live:flag/*', 'updateRule', FLAG, /Did you mean update/],
    ['env/*;{frozen:true}:flag/*', 'updateOn', FLAG, /^UNCERTAIN/],
    ['env/*:flag/*;campaign', 'createFlag', 'proj/shop:env/live:flag/new', /^ALLOWED/],
    ['env/*:flag/*;campaign', 'createFlag', 'proj/shop:env/live:flag/new;campaign', /^DENIED/],
  ] as const) {
    world.sandbox.account.roles[0].policy = [
      allow(flags, '*'),
      { ...allow(`proj/*:${denied}`, '*'), effect: 'deny' },
    ];
    expect(await decisionOn(world, 'ana', action, resource)).toMatch(expected);
  }
});

it('a known action in another letter case, or a slip for a known kind, is refused with the right spelling', async () => {
  const world = await start({});
  for (const [action, resource, expected] of [
    ['updateon', FLAG, 'Write it as updateOn'],
    ['updateOn', 'project/shop:environment/live:flags/banner', 'proj, not project'],
    ['updateOn', 'proj/shop:env/live:Flag/banner', 'flag, not Flag'],
    ['updateOn', 'proj/shop:env/live:falg/banner', 'flag, not falg'],
    ['updateOn', 'proj/shop:env/live;{Critical:true}:flag/banner', 'critical in lower case'],
  ]) {
    const { errors } = await world.api.post(WHO, { action, resource });
    expect(errors).toMatchObject([
      { message: expect.stringContaining(expected), extensions: { code: 'BAD_USER_INPUT' } },
    ]);
  }
});

it('a role whose base permissions are left out may or may not view projects', async () => {
  const world = await start({ ana: { customRoles: ['editor'] } });
  const items = [{ _id: roleId('editor'), key: 'editor', name: 'editor', policy: [] }];
  world.sandbox.inject({
    kind: 'status',
    status: 200,
    body: { items },
    times: Infinity,
    when: ({ path }) => path.endsWith('/roles'),
  });
  expect(await decisionOn(world, 'ana', 'viewProject', 'proj/shop')).toMatch(/^UNCERTAIN.*base permissions/);
  expect(await decisionOn(world, 'ana', 'updateOn', FLAG)).toMatch(/^DENIED/);
});
