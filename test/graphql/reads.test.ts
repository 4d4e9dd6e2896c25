import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many, roleId } from '../kit/accounts.js';
import { KEYS, World } from '../kit/World.js';

const names = (page) => page.nodes.map(({ email }) => email.split('@')[0]);

describe('members', () => {
  it('show what is really in force: custom roles in place of the base role, plus team roles', async () => {
    const ana = { role: 'admin', firstName: 'Ana', customRoles: ['auditor'], teamKeys: ['web'], mfa: true };
    const { api } = await World.start({ members: { ana, ben: { role: 'galactic', lastSeen: 'never' } } });
    const data = await api.data(`
      { ana: member(email: "ANA@example.com") { ...fields } ben: member(email: "ben@example.com") { ...fields } nobody: member(id: "x") { id } }
      fragment fields on Member { displayName role lastSeenAt mfaEnabled effectiveRoles { key source team { key } } }`);
    expect(data).toEqual({
      ana: {
        displayName: 'Ana',
        role: 'ADMIN',
        lastSeenAt: '2026-06-01T00:00:00.000Z',
        mfaEnabled: true,
        effectiveRoles: [
          { key: 'auditor', source: 'CUSTOM_ROLE', team: null },
          { key: 'editor', source: 'TEAM', team: { key: 'web' } },
        ],
      },
      ben: {
        displayName: 'ben@example.com',
        role: 'OTHER',
        lastSeenAt: null,
        mfaEnabled: false,
        effectiveRoles: [{ key: 'galactic', source: 'BASE_ROLE', team: null }],
      },
      nobody: null,
    });
  });

  it.each([true, false])(
    'are sorted and paged, by LaunchDarkly or by us (totalCount given: %s)',
    async (totalCount) => {
      const members = {
        mb: { lastSeen: 3000 },
        ma: { lastSeen: 2000 },
        md: { lastSeen: 'never' as const },
        mc: { lastSeen: 1000 },
      };
      const { api } = await World.start({
        members: Object.fromEntries(Object.entries(members).map(([name, spec]) => [`x${name}`, spec])),
        switches: { totalCount },
      });
      for (const match of [{ query: 'xm' }, { roles: ['READER' as const] }]) {
        const list = (sort: op.MemberSort, limit: number, offset: number) =>
          api.run(op.ListMembersDocument, { match, sort, limit, offset });
        expect(names(await list('NAME_DESC', 2, 1))).toEqual(['xmc', 'xmb']);
        expect(names(await list('LAST_SEEN_ASC', 9, 0))).toEqual(['xmd', 'xmc', 'xma', 'xmb']);
        expect(await list('NAME_ASC', 2, 0)).toMatchObject({ totalCount: 4, hasNextPage: true });
        expect(await list('NAME_ASC', 2, 2)).toMatchObject({ totalCount: 4, hasNextPage: false });
        expect(await list('NAME_ASC', 0, 0)).toEqual({ totalCount: 4, hasNextPage: true, nodes: [] });
        expect(await list('NAME_ASC', 2, 7)).toEqual({ totalCount: 4, hasNextPage: false, nodes: [] });
      }
    },
  );

  it("treat a form's blank fields as unset, and find nobody under an unknown name", async () => {
    const { api } = await World.start({ members: many(1100) });
    const blank = await api.run(op.ListMembersDocument, {
      match: { query: ' ', teamKey: '', roles: [], emails: [''], customRoles: [] },
      limit: 5000,
    });
    expect([blank.totalCount, blank.nodes.length]).toEqual([1102, 1000]);
    for (const match of [{ teamKey: 'nope' }, { customRoles: ['nope'] }, { memberIDs: ['nope'] }]) {
      expect((await api.run(op.ListMembersDocument, { match })).totalCount).toBe(0);
    }
  });

  it('and changes treat an empty date field as unset', async () => {
    const { api } = await World.start();
    for (const before of ['', null]) {
      expect((await api.run(op.ListMembersDocument, { match: { lastSeen: { before } } })).totalCount).toBe(2);
    }
    expect((await api.run(op.ListChangesDocument, { match: { since: '', until: ' ' } })).totalCount).toBe(0);
  });

  it('take a date alone, an instant or epoch milliseconds', async () => {
    const { api } = await World.start({
      members: {
        old: { lastSeen: Date.parse('2025-12-31T23:59:59Z') },
        recent: { lastSeen: Date.parse('2026-01-01') },
      },
    });
    for (const before of ['"2026-01-01"', '"2026-01-01T01:00:00+01:00"', String(Date.parse('2026-01-01'))]) {
      expect(
        names(
          (await api.data(`{ members(match: { lastSeen: { before: ${before} } }) { nodes { email } } }`))
            .members,
        ),
      ).toEqual(['old']);
    }
  });
});

describe('the number of requests does not grow with the number of rows', () => {
  const members = many(100, { customRoles: ['auditor'], teamKeys: ['web', 'Data'] });

  it('for members with their roles and teams', async () => {
    const { api, sandbox } = await World.start({ members });
    const data = await api.data(
      '{ members(limit: 100) { nodes { customRoles { name description } teams { name description customRoles { id } } } } }',
    );
    expect(data.members.nodes[0]).toEqual({
      customRoles: [{ name: 'The auditor', description: 'For auditors' }],
      teams: expect.arrayContaining([
        { name: 'Web', description: 'The site', customRoles: [{ id: roleId('editor') }] },
      ]),
    });
    expect(sandbox.requests.map(({ path }) => path).toSorted()).toEqual([
      '/api/v2/members',
      '/api/v2/roles',
      '/api/v2/teams',
    ]);
  });

  it("for teams' members and entries' members", async () => {
    const { api, sandbox } = await World.start({ members });
    await api.run(op.ReplaceAllRolesDocument, {
      filter: { everyone: true },
      role: 'WRITER',
      options: { dryRun: true },
    });
    sandbox.requests.length = 0;
    const data = await api.data(
      '{ teams { nodes { members { totalCount } } } changes { nodes { entries(limit: 100) { nodes { member { role } } } } } }',
    );
    expect(data.teams.nodes.map((team) => team.members.totalCount).toSorted()).toEqual([0, 100, 100]);
    expect(data.changes.nodes[0].entries.nodes[99].member).toEqual({ role: 'READER' });
    expect(sandbox.requests).toHaveLength(3);
  });
});

it('what was loaded before a write is not served after it', async () => {
  const { api } = await World.start({ members: { ana: {} } });
  const set = (role: string) =>
    `${role}: replaceMembersRoles(emails: ["ana@example.com"], role: ${role}) { change { entries { nodes { member { role } } } } }`;
  const data = await api.data(`mutation { ${set('WRITER')} ${set('NO_ACCESS')} }`);
  expect(Object.values(data).map((result) => result['change'].entries.nodes[0].member.role)).toEqual([
    'WRITER',
    'NO_ACCESS',
  ]);
});

it('a custom role made a moment ago is found, by key or ID', async () => {
  const { api, sandbox } = await World.start();
  expect((await api.data('{ customRoles(limit: 3) { totalCount hasNextPage } }')).customRoles).toEqual({
    totalCount: 4,
    hasNextPage: true,
  });
  sandbox.account.roles.push({ id: roleId('new'), key: 'new', name: 'New' });
  expect(
    await api.data(
      `{ a: customRole(key: "new") { name } b: customRole(key: "${roleId('new')}") { name } c: customRole(key: "no") { name } }`,
    ),
  ).toEqual({ a: { name: 'New' }, b: { name: 'New' }, c: null });
});

it("teams are listed past LaunchDarkly's page size, and searched", async () => {
  const { api, sandbox } = await World.start();
  sandbox.account.teams.push(
    ...Array.from({ length: 150 }, (_, index) => ({
      key: `t${index}`,
      name: `Squad ${index}`,
      customRoleKeys: [],
    })),
  );
  const data = await api.data(
    '{ all: teams(limit: 200) { nodes { key } } some: teams(query: "WEB") { totalCount } spaced: teams(query: "on call") { nodes { key } } team(key: "data") { key } none: team(key: "no") { key } }',
  );
  expect(data).toMatchObject({
    some: { totalCount: 2 },
    spaced: { nodes: [{ key: 'web-oncall' }] },
    team: { key: 'Data' },
    none: null,
  });
  expect(data.all.nodes).toHaveLength(153);
});

it('the history is newest first, and can be searched by status, actor, member and time', async () => {
  const world = await World.start({ members: { ana: {}, ben: {} } });
  const first = (
    await world.api.run(op.ReplaceRolesDocument, { emails: mail('ana', 'owner'), role: 'WRITER' })
  ).change;
  const second = (
    await world.api
      .as(KEYS.other)
      .run(op.ReplaceRolesDocument, { emails: mail('ben'), role: 'WRITER', options: { dryRun: true } })
  ).change;
  const found = async (match: op.ChangeMatch) =>
    (await world.api.run(op.ListChangesDocument, { match })).nodes.map(({ id }) => id);
  expect(await found({})).toEqual([second.id, first.id]);
  expect(await found({ status: 'PLANNED' })).toEqual([second.id]);
  expect(await found({ actor: 'key:portal' })).toEqual([first.id]);
  expect(await found({ memberID: world.member('ben').id })).toEqual([second.id]);
  expect(await found({ since: second.createdAt })).toEqual([second.id]);
  expect(await found({ until: first.createdAt })).toEqual([first.id]);
  expect(await world.api.run(op.ListChangesDocument, { limit: 1 })).toMatchObject({
    totalCount: 2,
    hasNextPage: true,
  });
  const { change } = await world.api.data(
    `{ change(id: "${first.id}") { failed: entries(outcome: FAILED) { totalCount nodes { email } } rest: entries(offset: 1) { hasNextPage nodes { email } } } }`,
  );
  const nodes = [{ email: 'owner@example.com' }];
  expect(change).toEqual({ failed: { totalCount: 1, nodes }, rest: { hasNextPage: false, nodes } });
});
