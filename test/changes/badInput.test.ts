import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { outcomes, problems } from '../kit/Client.js';
import { World } from '../kit/World.js';

const members = { ana: {}, ben: {} };

it('a filter that is blank, empty or names something unknown never means everyone', async () => {
  const world = await World.start({ members });
  const cases: [op.MemberFilter, string][] = [
    [{}, 'INVALID_INPUT filter'],
    [{ exclude: { query: 'ana' } }, 'INVALID_INPUT filter'],
    [{ everyone: true, include: { query: 'ana' } }, 'INVALID_INPUT filter'],
    [{ include: {} }, 'INVALID_INPUT filter.include'],
    [{ include: { query: null } }, 'INVALID_INPUT filter.include'],
    [{ include: { query: ' ' } }, 'INVALID_INPUT filter.include.query'],
    [{ include: { roles: [] } }, 'INVALID_INPUT filter.include.roles'],
    [{ include: { memberIDs: [] } }, 'INVALID_INPUT filter.include.memberIDs'],
    [{ include: { emails: [''] } }, 'INVALID_INPUT filter.include.emails.0'],
    [{ include: { lastSeen: {} } }, 'INVALID_INPUT filter.include.lastSeen'],
    [{ include: { lastSeen: { never: false } } }, 'INVALID_INPUT filter.include.lastSeen'],
    [{ include: { lastSeen: { never: true, noData: true } } }, 'INVALID_INPUT filter.include.lastSeen'],
    [{ include: { lastSeen: { before: '2026-02-30' } } }, 'INVALID_INPUT filter.include.lastSeen.before'],
    [{ include: { lastSeen: { before: '' } } }, 'INVALID_INPUT filter.include.lastSeen.before'],
    [{ include: { teamKey: '..' } }, 'TEAM_NOT_FOUND filter.include.teamKey'],
    [{ everyone: true, exclude: { teamKey: '' } }, 'INVALID_INPUT filter.exclude.teamKey'],
    [{ everyone: true, exclude: { teamKey: 'wbe' } }, 'TEAM_NOT_FOUND filter.exclude.teamKey'],
    [
      { everyone: true, exclude: { customRoles: ['nope'] } },
      'CUSTOM_ROLE_NOT_FOUND filter.exclude.customRoles.0',
    ],
    [
      { everyone: true, exclude: { emails: mail('ana', 'nobody') } },
      'MEMBER_NOT_FOUND filter.exclude.emails.1',
    ],
    [
      { include: { memberIDs: [world.ids('ana', 'ben').join('|')] } },
      'MEMBER_NOT_FOUND filter.include.memberIDs.0',
    ],
  ];
  for (const [filter, problem] of cases) {
    const result = await world.api.run(op.ReplaceAllRolesDocument, { filter, role: 'WRITER' });
    expect([filter, problems(result), result.change, result.ok]).toEqual([filter, [problem], null, false]);
  }
  expect(world.writes).toEqual([]);
  expect((await world.api.run(op.ListChangesDocument, {})).totalCount).toBe(0);
});

it('a list of no members is refused', async () => {
  const { api } = await World.start({ members });
  expect(problems(await api.run(op.ReplaceRolesDocument, { role: 'WRITER' }))).toEqual([
    'INVALID_INPUT memberIDs',
  ]);
  expect(problems(await api.run(op.ReplaceRolesDocument, { emails: [], role: 'WRITER' }))).toEqual([
    'INVALID_INPUT emails',
  ]);
});

it('every cause is reported at once, with the near match for a mistyped key', async () => {
  const world = await World.start({ members });
  const result = await world.api.run(op.ReplaceCustomRolesDocument, {
    memberIDs: ['f'.repeat(24)],
    emails: ['ana@example.com', ' ', 'nobody@example.com'],
    customRoles: ['editor', 'auditer'],
    options: { waitSeconds: 61, expectedCount: -1 },
  });
  expect(problems(result)).toEqual([
    'INVALID_INPUT options.expectedCount',
    'INVALID_INPUT options.waitSeconds',
    'INVALID_INPUT emails.1',
    'CUSTOM_ROLE_NOT_FOUND customRoles.1',
    'MEMBER_NOT_FOUND memberIDs.0',
    'MEMBER_NOT_FOUND emails.2',
  ]);
  expect(result.userErrors[3].message).toBe('There is no custom role "auditer". Did you mean "auditor"?');
  expect(world.writes).toEqual([]);
});

it('a repeated or blank attribute key is refused', async () => {
  const { api } = await World.start({ members });
  const roleAttributes = ['env', ' env', ''].map((key) => ({ key, values: ['x'] }));
  const result = await api.run(op.ReplaceAttributesDocument, { emails: mail('ana'), roleAttributes });
  expect(problems(result)).toEqual([
    'INVALID_INPUT roleAttributes.1.key',
    'INVALID_INPUT roleAttributes.2.key',
  ]);
});

it('skipUnknownMembers records the missing and changes the rest', async () => {
  const { api } = await World.start({ members });
  const result = await api.run(op.ReplaceRolesDocument, {
    memberIDs: ['gone'],
    emails: mail('ana', 'nobody', 'NOBODY'),
    role: 'WRITER',
    options: { skipUnknownMembers: true },
  });
  expect([result.ok, outcomes(result.change)]).toEqual([
    true,
    { gone: 'SKIPPED', ana: 'UPDATED', nobody: 'SKIPPED' },
  ]);
});

it('text that a database cannot hold is recorded without harm', async () => {
  const { api } = await World.start({ members });
  const odd = 'a\0b\ud800';
  const variables = {
    emails: [...mail('ana'), odd],
    role: 'WRITER' as const,
    options: { comment: odd, idempotencyKey: odd, skipUnknownMembers: true },
  };
  const { change } = await api.run(op.ReplaceRolesDocument, variables);
  expect([change.status, change.comment]).toEqual(['SUCCEEDED', odd]);
  expect((await api.run(op.ReplaceRolesDocument, variables)).change.id).toBe(change.id);
  expect(problems(await api.run(op.ApplyDocument, { id: odd }))).toEqual(['CHANGE_NOT_FOUND id']);
});

it("a query's bad arguments come back as one BAD_USER_INPUT with each path", async () => {
  const { api } = await World.start({ members });
  const { errors } = await api.post(op.ListMembersDocument, {
    limit: -1,
    offset: -2,
    match: { lastSeen: { before: 'yesterday' } },
  });
  expect(errors).toMatchObject([{ path: ['result'], extensions: { code: 'BAD_USER_INPUT' } }]);
  expect(problems(errors[0].extensions)).toEqual([
    'INVALID_INPUT limit',
    'INVALID_INPUT offset',
    'INVALID_INPUT match.lastSeen.before',
  ]);
  for (const query of [
    '{ member { id } }',
    '{ member(id: "a", email: "b") { id } }',
    '{ changes(match: { since: "soon" }) { totalCount } }',
  ]) {
    expect((await api.post(query)).errors[0].extensions.code).toBe('BAD_USER_INPUT');
  }
});
