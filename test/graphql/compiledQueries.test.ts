import { expect, it } from 'vitest';
import { RUNS_BEFORE_COMPILING } from '../../src/graphql/compilingGateway.js';
import { generateAccount } from '../../src/sandbox/index.js';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { runSql } from '../kit/database.js';
import { World } from '../kit/World.js';

const MEMBER = `id email firstName lastName displayName role lastSeenAt createdAt pendingInvite verified mfaEnabled __typename
  customRoles { id key name description } roleAttributes { key values } effectiveRoles { key source team { name } }
  teams { key description customRoles { key } members(limit: 1) { totalCount } }`;

const QUERIES: [string, object?][] = [
  [`{ members(limit: 200) { totalCount hasNextPage nodes { ${MEMBER} } } }`],
  [
    '{ a: member(email: "ana.silva@example.com") { ...M ... on Member { role } } b: member(id: "`${x}\\u2028") { ...M } } fragment M on Member { email }',
  ],
  [
    'query ($n: Int! = 2, $sort: MemberSort = NAME_DESC) { members(limit: $n, sort: $sort) { nodes { email } } }',
  ],
  [
    'query ($at: DateTime, $role: BaseRole!) { members(match: { roles: [$role], lastSeen: { before: $at } }) { totalCount } }',
    { at: 1_790_000_000_000, role: 'WRITER' },
  ],
  [
    'query ($unset: String) { members(match: { query: $unset, roles: ADMIN, lastSeen: { before: "2099-01-01" } }) { totalCount } }',
  ],
  [op.ListMembersDocument.toString(), { match: { roles: 'READER', teamKey: null }, limit: 3 }],
  [op.ListMembersDocument.toString(), { match: { roles: ['reader'] }, limit: '3' }],
  [op.ListMembersDocument.toString(), { limit: null }],
  [op.ListMembersDocument.toString(), { match: { lastSeen: { before: 'soon' } } }],
  ['{ members(match: { lastSeen: { before: "" } }) { totalCount } }'],
  [op.ListMembersDocument.toString(), { match: { lastSeen: { before: '' } }, limit: 1 }],
  ['{ changes(match: { since: "soon" }) { totalCount } }'],
  ['{ viewer { actor permissions } team(key: "web") { name members(limit: -1) { totalCount } } }'],
  [
    '{ changes { nodes { status patches csv counts { updated } warnings { code } entries { nodes { outcome before { role } member { role } } } } } }',
  ],
];

/** The first answers come from graphql-js, and the last from compiled code. */
async function answersTo({ api }: World, query: string, variables?: object) {
  const answers = [];
  for (let run = 0; run < RUNS_BEFORE_COMPILING + 2; run++) {
    const { status, data, errors } = await api.post(query, variables);
    answers.push(
      JSON.stringify({ status, data, errors }, (key, value) => (key === 'requestId' ? undefined : value)),
    );
  }
  return answers;
}

it('a compiled query gives the same answer as an interpreted one, errors included', async () => {
  const world = await World.start({ account: generateAccount({}) });
  await world.api.run(op.ReplaceRolesDocument, { emails: mail('ana.silva'), role: 'ADMIN' });
  for (const [index, [query, variables]] of QUERIES.entries()) {
    const answers = await answersTo(world, `${query} # ${index}`, variables);
    expect(answers.at(-1)).toBe(answers[0]);
  }
});

it('a compiled query codes upstream failures, and masks unexpected ones', async () => {
  const world = await World.start({ switches: { enterprise: false } });
  await runSql(world.env, 'alter table changes rename to lost');
  const answers = await answersTo(world, '{ team(key: "web") { key } change(id: "x") { id } }');
  const codes = (answer: string) =>
    JSON.parse(answer)
      .errors.map(({ path, extensions }) => `${path} ${extensions.code}`)
      .toSorted();
  expect([codes(answers[0]), codes(answers.at(-1))]).toEqual(
    Array(2).fill(['change INTERNAL_SERVER_ERROR', 'team UPSTREAM_FORBIDDEN']),
  );
  expect(answers.join()).not.toMatch(/no such table|does not exist/);
});
