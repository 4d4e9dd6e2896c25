import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import { outcomes } from '../kit/Client.js';
import { TOKEN, World } from '../kit/World.js';

const members = {
  ana: { role: 'writer', customRoles: ['auditor'], roleAttributes: { env: ['test'] } },
  ben: { role: 'writer', teamKeys: ['web'] },
  cy: { role: 'no_access', lastSeen: 'never' as const },
  dee: { role: 'writer', lastSeen: Date.parse('2025-01-01') },
};

function expectOnePatch(world: World, change, instruction: object) {
  expect(world.writes).toHaveLength(1);
  const [{ path, headers, body }] = world.writes;
  expect(path).toBe('/api/v2/members');
  expect(headers).toEqual({
    host: new URL(world.sandbox.url).host,
    connection: 'keep-alive',
    authorization: TOKEN,
    'ld-api-version': '20240415',
    'user-agent': 'rolecall',
    accept: 'application/json',
    'content-type': 'application/json; domain-model=launchdarkly.semanticpatch',
    'content-length': String(Buffer.byteLength(JSON.stringify(body))),
  });
  expect(body).toEqual({
    comment: `Q3 review (Rolecall change ${change.id}, by key:portal)`,
    instructions: [instruction],
  });
  expect(change.patches).toEqual([body]);
  expect(change.status).toBe('SUCCEEDED');
}

const options = { comment: ' Q3 review ' };

describe('each mutation sends the instruction of its own name', () => {
  it('replaceMembersRoles sets the base role and removes custom roles', async () => {
    const world = await World.start({ members });
    const untouched = world.access('dee');
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      memberIDs: world.ids('ana'),
      emails: mail('ben'),
      role: 'READER',
      options,
    });
    expectOnePatch(world, change, {
      kind: 'replaceMembersRoles',
      value: 'reader',
      memberIDs: world.ids('ana', 'ben'),
    });
    expect(world.access('ana')).toEqual({
      role: 'READER',
      customRoles: [],
      roleAttributes: [{ key: 'env', values: ['test'] }],
    });
    expect(world.access('ben').role).toBe('READER');
    expect(world.access('dee')).toEqual(untouched);
  });

  it('replaceAllMembersRoles carries all five exclusion filters', async () => {
    const world = await World.start({
      members: {
        ...members,
        eve: { role: 'writer' },
        fay: { role: 'writer' },
        gus: { customRoles: ['support'] },
      },
    });
    const before = world.snapshot();
    const exclude = {
      lastSeen: { never: true },
      query: 'DEE@',
      roles: ['ADMIN' as const],
      customRoles: ['support'],
      teamKey: 'web',
      emails: mail('eve'),
    };
    const { change } = await world.api.run(op.ReplaceAllRolesDocument, {
      filter: { everyone: true, exclude },
      role: 'READER',
      options,
    });
    expectOnePatch(world, change, {
      kind: 'replaceAllMembersRoles',
      value: 'reader',
      filterLastSeen: { never: true },
      filterQuery: 'DEE@',
      filterRoles: 'admin|support',
      filterTeamKey: 'web',
      ignoredMemberIDs: world.ids('eve', 'owner', 'robot'),
    });
    const [ana, fay] = world.ids('ana', 'fay');
    const reader = { role: 'READER', customRoles: [] };
    expect(world.snapshot()).toEqual({
      ...before,
      [ana]: { ...before[ana], ...reader },
      [fay]: { ...before[fay], ...reader },
    });
  });

  it('replaceMembersCustomRoles keeps the base role', async () => {
    const world = await World.start({ members });
    const { change } = await world.api.run(op.ReplaceCustomRolesDocument, {
      emails: mail('ana', 'ben'),
      customRoles: ['support', 'editor'],
      options,
    });
    expectOnePatch(world, change, {
      kind: 'replaceMembersCustomRoles',
      values: ['editor', 'support'],
      memberIDs: world.ids('ana', 'ben'),
    });
    expect(world.access('ana')).toMatchObject({ role: 'WRITER', customRoles: ['editor', 'support'] });
  });

  it('replaceAllMembersCustomRoles names the members never seen, whom a date filter might not spare', async () => {
    const world = await World.start({ members, switches: { beforeMatchesNeverSeen: false } });
    const filter = { everyone: true, exclude: { lastSeen: { before: '2026-01-01' } } };
    const { change } = await world.api.run(op.ReplaceAllCustomRolesDocument, {
      filter,
      customRoles: ['support'],
      options,
    });
    expectOnePatch(world, change, {
      kind: 'replaceAllMembersCustomRoles',
      values: ['support'],
      filterLastSeen: { before: Date.parse('2026-01-01') },
      ignoredMemberIDs: world.ids('owner', 'robot', 'cy'),
    });
    expect(['ana', 'ben', 'cy', 'dee'].map((name) => world.access(name).customRoles)).toEqual([
      ['support'],
      ['support'],
      [],
      [],
    ]);
  });

  it('replaceMembersRoleAttributes replaces the whole map', async () => {
    const world = await World.start({ members });
    const roleAttributes = [{ key: 'project', values: ['mobile', 'team-*'] }];
    const { change } = await world.api.run(op.ReplaceAttributesDocument, {
      emails: mail('ana'),
      roleAttributes,
      options,
    });
    expectOnePatch(world, change, {
      kind: 'replaceMembersRoleAttributes',
      value: { project: ['mobile', 'team-*'] },
      memberIDs: world.ids('ana'),
    });
    expect(world.access('ana')).toEqual({ role: 'WRITER', customRoles: ['auditor'], roleAttributes });
  });
});

describe('members are written by ID', () => {
  it('when the filter includes rather than excludes', async () => {
    const world = await World.start({ members });
    await world.api.run(op.ReplaceAllRolesDocument, {
      filter: { include: { teamKey: 'WEB' } },
      role: 'READER',
    });
    expect(world.instructions).toEqual([
      { kind: 'replaceMembersRoles', value: 'reader', memberIDs: world.ids('ben') },
    ]);
  });

  it('when the wire cannot carry a filter value', async () => {
    const world = await World.start({ members: { 'a+b': {}, ben: {} } });
    await world.api.run(op.ReplaceAllRolesDocument, {
      filter: { everyone: true, exclude: { query: 'a+b' } },
      role: 'WRITER',
    });
    expect(world.instructions).toEqual([
      { kind: 'replaceMembersRoles', value: 'writer', memberIDs: world.ids('ben') },
    ]);
  });

  it('when replaceAll spared more than the plan did', async () => {
    const world = await World.start({
      members: { ana: {}, ben: { teamKeys: ['web-oncall'] } },
      switches: { textFilters: 'substring' },
    });
    const { change } = await world.api.run(op.ReplaceAllRolesDocument, {
      filter: { everyone: true, exclude: { teamKey: 'web' } },
      role: 'WRITER',
    });
    expect(world.instructions[1]).toEqual({
      kind: 'replaceMembersRoles',
      value: 'writer',
      memberIDs: world.ids('ben'),
    });
    expect(outcomes(change)).toEqual({ ana: 'UPDATED', ben: 'UPDATED', owner: 'SKIPPED', robot: 'SKIPPED' });
  });

  it('250 to a request, leaving out those who already have the access', async () => {
    const world = await World.start({
      members: many(620, (index) => ({ role: index < 20 ? 'writer' : 'reader' })),
    });
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail(...Object.keys(many(620))),
      role: 'WRITER',
    });
    expect(world.instructions.map(({ memberIDs }) => memberIDs.length)).toEqual([250, 250, 100]);
    expect(change.counts).toMatchObject({ total: 620, updated: 600, unchanged: 20 });
  });

  it.each([400, 413] as const)(
    'in halves when a batch is refused with %i as too large',
    async (tooManyIdsStatus) => {
      const world = await World.start({
        members: many(100),
        switches: { maxIdsPerInstruction: 40, tooManyIdsStatus },
      });
      const { change } = await world.api.run(op.ReplaceRolesDocument, {
        emails: mail(...Object.keys(many(100))),
        role: 'WRITER',
      });
      expect(world.instructions.map(({ memberIDs }) => memberIDs.length)).toEqual([100, 50, 25, 25, 25, 25]);
      expect(change.counts.updated).toBe(100);
    },
  );

  it('in halves when a batch times out', async () => {
    const world = await World.start({ members: many(8), timeoutMs: 1000 });
    world.holdWrite();
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail(...Object.keys(many(8))),
      role: 'WRITER',
      options: { waitSeconds: 30 },
    });
    expect(world.instructions.map(({ memberIDs }) => memberIDs.length)).toEqual([8, 4, 4]);
    expect(change.counts.updated).toBe(8);
  });
});

it.each(['clears', 'badRequest'] as const)(
  'an empty list clears custom roles when empty values mean %s',
  async (emptyValues) => {
    const world = await World.start({ members, switches: { emptyValues } });
    const { ok } = await world.api.run(op.ReplaceCustomRolesDocument, {
      emails: mail('ana'),
      customRoles: [],
    });
    expect(ok).toBe(true);
    expect(world.access('ana')).toMatchObject({ role: 'WRITER', customRoles: [] });
  },
);

it('an attribute named __proto__ is data like any other', async () => {
  const world = await World.start({ members });
  const roleAttributes = [{ key: '__proto__', values: ['x'] }];
  await world.api.run(op.ReplaceAttributesDocument, { emails: mail('ben'), roleAttributes });
  expect(world.access('ben').roleAttributes).toEqual(roleAttributes);
  const again = await world.api.run(op.ReplaceAttributesDocument, { emails: mail('ben'), roleAttributes });
  expect(outcomes(again.change)).toEqual({ ben: 'UNCHANGED' });
});
