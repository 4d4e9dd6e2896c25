import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { problems } from '../kit/Client.js';
import { KEYS, World } from '../kit/World.js';

const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index)).join(' ');
const mutations = (count: number) =>
  times(count, (index) => `m${index}: replaceMembersRoles(emails: ["x"], role: READER) { ok }`);
const NESTED = 'teams(limit: $n) { nodes { members(limit: $n) { nodes { id } } } }';

it.each([
  ['11 mutations', `mutation { ${mutations(11)} }`, /11 mutations/],
  [
    '11 mutations in a fragment',
    `mutation { ...F } fragment F on Mutation { ${mutations(11)} }`,
    /11 mutations/,
  ],
  ['depth', `{ change(id: "x") { ${'revertOf { '.repeat(19)} id ${'}'.repeat(19)} } }`, /21 fields deep/],
  ['aliases', `{ ${times(51, (index) => `a${index}: members(limit: 1) { totalCount }`)} }`, /51 aliases/],
  ['cost, by literal', `{ ${NESTED.replaceAll('$n', '1000')} }`, /cost of/],
  ['cost, by variable', `query ($n: Int! = 1) { ${NESTED} }`, /cost of/, { n: 1000 }],
  ["cost, by a variable's default", `query ($n: Int! = 1000) { ${NESTED} }`, /cost of/],
  [
    'cost, by default limits',
    '{ teams { nodes { members { nodes { teams { members { nodes { id } } } } } } } }',
    /cost of/,
  ],
  [
    'fragments that multiply',
    `{ ...F0 } ${times(18, (index) => `fragment F${index} on Query { ...F${index + 1} ...F${index + 1} }`)} fragment F18 on Query { members { totalCount } }`,
    /cost of/,
  ],
  ['repeated fields', `{ members { ${'totalCount '.repeat(5000)} } }`, /1000 fields/],
  ['nesting', `{ members(match: { emails: ${'['.repeat(5000)} }) { totalCount } }`, /nested/],
  ['tokens', `{ members(match: { emails: [${'"" '.repeat(260_000)}] }) { totalCount } }`, /as variables/],
])(
  'a request over the limit on %s is refused before any call to LaunchDarkly',
  async (_name, query, message, variables?) => {
    const { api, sandbox } = await World.start();
    const { status, errors } = await api.post(query, variables);
    expect([status, errors[0].extensions.code, errors[0].message]).toEqual([
      400,
      'LIMIT_EXCEEDED',
      expect.stringMatching(message),
    ]);
    expect(sandbox.requests).toEqual([]);
  },
);

it('requests at the limits are served', async () => {
  const { api } = await World.start();
  expect(Object.keys(await api.data(`mutation { __typename ${mutations(10)} }`))).toHaveLength(11);
  expect((await api.data(`query ($n: Int! = 1000) { ${NESTED} }`, { n: 100 })).teams.nodes).toHaveLength(3);
});

it('a subscription has the same limits', async () => {
  const { api } = await World.start();
  const query =
    'subscription { changeUpdated(id: "x") { entries(limit: 1000) { nodes { member { teams { members(limit: 1000) { totalCount } } } } } } }';
  expect((await api.subscribe(query).next()).value.errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
});

it('more than 100,000 members, or a body over 16 MB, is refused before any call to LaunchDarkly', async () => {
  const { api, sandbox } = await World.start();
  const memberIDs = Array.from({ length: 100_001 }, (_, index) => `${index}`);
  expect(problems(await api.run(op.ReplaceRolesDocument, { memberIDs, role: 'READER' }))).toEqual([
    'LIMIT_EXCEEDED',
  ]);
  expect(await api.post('{ __typename }', { padding: 'x'.repeat(16 * 1024 * 1024) })).toMatchObject({
    status: 413,
    errors: [{ extensions: { code: 'LIMIT_EXCEEDED' } }],
  });
  expect(sandbox.requests).toEqual([]);
});

it('an actor over the request rate gets 429, and others do not', async () => {
  const { api } = await World.start({ env: { ROLECALL_REQUESTS_PER_MINUTE: '3' } });
  for (let count = 0; count < 3; count++) await api.data('{ __typename }');
  const { status, headers, errors } = await api.post('{ __typename }');
  expect([status, errors[0].extensions.code, Number(headers.get('retry-after')) > 0]).toEqual([
    429,
    'RATE_LIMITED',
    true,
  ]);
  expect((await api.as(KEYS.other).post('{ __typename }')).status).toBe(200);
});

it('only listed origins pass CORS, a form cannot post, and answers carry security headers', async () => {
  const { api } = await World.start({ env: { ROLECALL_CORS_ORIGINS: 'https://portal.example.com/' } });
  const allowed = async (origin: string) => {
    const headers = {
      origin,
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'authorization',
    };
    return (await fetch(`${api.url}/graphql`, { method: 'OPTIONS', headers })).headers.get(
      'access-control-allow-origin',
    );
  };
  expect([await allowed('https://portal.example.com'), await allowed('https://other.example.com')]).toEqual([
    'https://portal.example.com',
    null,
  ]);

  const form = await fetch(`${api.url}/graphql`, {
    method: 'POST',
    headers: { ...api.headers, 'content-type': 'text/plain' },
    body: '{"query":"{ __typename }"}',
  });
  expect([form.status, await form.text()]).toEqual([400, expect.stringContaining('CSRF')]);
  expect(Object.fromEntries((await api.post('{ __typename }')).headers)).toMatchObject({
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'DENY',
    'cache-control': 'no-store',
  });
});
