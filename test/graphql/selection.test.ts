import { expect, it } from 'vitest';
import { mail } from '../kit/accounts.js';
import { outcomes, problems } from '../kit/Client.js';
import { World } from '../kit/World.js';

const members = {
  ana: { customRoles: ['editor'], role: 'writer' },
  ben: { teamKeys: ['web'], role: 'writer' },
  cy: { teamKeys: ['Data'], role: 'writer', lastSeen: 'never' as const },
  di: { lastSeen: 'noData' as const },
};
const SEARCH = `query ($match: MemberMatch, $exclude: MemberMatch, $limit: Int! = 50, $offset: Int! = 0) {
  members(match: $match, exclude: $exclude, limit: $limit, offset: $offset) { totalCount hasNextPage nodes { email } }
  membersCsv(match: $match, exclude: $exclude)
}`;
const BY_FILTER = `mutation ($filter: MemberFilter!) {
  result: replaceAllMembersRoles(filter: $filter, role: NO_ACCESS) {
    userErrors { code path } change { entries { nodes { email outcome } } }
  }
}`;

it('a search and an export find the roles in force, and leave out whoever meets any exclusion', async () => {
  const { api } = await World.start({ members });
  const cases: [object, string][] = [
    [{ match: { effectiveRoles: ['Editor'] } }, 'ana ben'],
    [{ match: { effectiveRoles: ['WRITER'] } }, 'ben cy'],
    [{ match: { effectiveRoles: ['admin', 'reader'] } }, 'di owner robot'],
    [{ match: { effectiveRoles: ['nope'] } }, ''],
    [{ match: { effectiveRoles: ['editor'] }, exclude: { customRoles: ['editor'] } }, 'ben'],
    [{ exclude: { effectiveRoles: ['editor'], roles: ['ADMIN'] } }, 'cy di'],
    [{ exclude: { lastSeen: { noData: true }, query: 'an' } }, 'ben cy owner robot'],
    [{ exclude: { lastSeen: { never: true } } }, 'ana ben di owner robot'],
    [
      { exclude: { teamKey: 'nope', emails: mail('ana'), query: ' ', effectiveRoles: [] } },
      'ben cy di owner robot',
    ],
  ];
  for (const [variables, names] of cases) {
    const data = await api.data(SEARCH, variables);
    const expected = names ? mail(...names.split(' ')) : [];
    const exported = data.membersCsv
      .split('\r\n')
      .slice(1, -1)
      .map((line) => line.split(',')[0]);
    expect([variables, data.members.nodes.map(({ email }) => email), exported]).toEqual([
      variables,
      expected,
      expected,
    ]);
  }
  expect((await api.data(SEARCH, { exclude: { emails: mail('ben') }, limit: 2, offset: 1 })).members).toEqual(
    {
      totalCount: 5,
      hasNextPage: true,
      nodes: mail('cy', 'di').map((email) => ({ email })),
    },
  );
});

it('a filter refuses roles in force that fit nothing, and never sweeps past them', async () => {
  const world = await World.start({ members });
  const run = async (filter) => (await world.api.data(BY_FILTER, { filter })).result;
  expect(
    problems(await run({ include: { effectiveRoles: [] }, exclude: { effectiveRoles: ['admin', 'editr'] } })),
  ).toEqual([
    'INVALID_INPUT filter.include.effectiveRoles',
    'CUSTOM_ROLE_NOT_FOUND filter.exclude.effectiveRoles.1',
  ]);
  expect(world.writes).toEqual([]);

  const { change } = await run({ everyone: true, exclude: { effectiveRoles: ['editor', 'admin'] } });
  expect(outcomes(change)).toEqual({ cy: 'UPDATED', di: 'UPDATED' });
  expect(world.instructions.map(({ kind }) => kind)).toEqual(['replaceMembersRoles']);
  expect(outcomes((await run({ include: { effectiveRoles: ['editor'] } })).change)).toEqual({
    ana: 'UPDATED',
    ben: 'UPDATED',
  });
});

it("one list of teams tells which of a member's teams are synced, and names those that they maintain", async () => {
  const world = await World.start({
    members: {
      ana: { teamKeys: ['web', 'Data'], grants: [{ teamKey: 'web-oncall', actionSet: 'maintainTeam' }] },
    },
  });
  world.sandbox.account.teams[0].idpSynced = true;
  const { member } = await world.api.data(
    '{ member(email: "ana@example.com") { teams { key idpSynced } maintains { name idpSynced } } }',
  );
  expect(Object.fromEntries(member.teams.map(({ key, idpSynced }) => [key, idpSynced]))).toEqual({
    web: true,
    Data: false,
  });
  expect(member.maintains).toEqual([{ name: 'Web on call', idpSynced: false }]);
  expect(world.sandbox.requests.filter(({ path }) => path.includes('/teams'))).toHaveLength(1);
});
