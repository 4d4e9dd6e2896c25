import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { startHttpServer } from '../kit/httpServer.js';
import { TOKEN, World } from '../kit/World.js';

const errorOf = async (api) => {
  const [{ extensions, message }] = (await api.post(op.ListMembersDocument)).errors;
  return `${extensions.code}: ${message}`;
};

describe('a failing upstream gives a coded error that says what to do', () => {
  it('for a wrong token', async () => {
    const { api } = await World.start({ env: { LAUNCHDARKLY_ACCESS_TOKEN: 'api-wrong' } });
    expect(await errorOf(api)).toMatch(/^UPSTREAM_UNAUTHORIZED: .*Set LAUNCHDARKLY_ACCESS_TOKEN/);
    const { data, errors } = await api.post(op.ReplaceRolesDocument, { emails: mail('ana'), role: 'WRITER' });
    expect([data, errors[0].extensions.code]).toEqual([{ result: null }, 'UPSTREAM_UNAUTHORIZED']);
  });

  it.each([
    [403, undefined, /^UPSTREAM_FORBIDDEN: .*rolecall check/, 1],
    [502, '<html>Bad gateway</html>', /^UPSTREAM_UNAVAILABLE: [^<]*status page/, 4],
    [200, '<html>Sign in to the proxy</html>', /^UPSTREAM_UNAVAILABLE: [^<]*LAUNCHDARKLY_API_HOST/, 4],
    [200, { hello: 'world' }, /^UPSTREAM_UNAVAILABLE: .*gave no list/, 4],
  ])('for %i %j, after a bounded number of tries', async (status, body, error, tries) => {
    const { api, sandbox } = await World.start();
    sandbox.inject({ kind: 'status', status, body, times: Infinity });
    expect(await errorOf(api)).toMatch(error);
    expect(sandbox.requests).toHaveLength(tries);
  });

  it('for a 429 with no headers, but only once a whole window has passed', async () => {
    const { api, sandbox } = await World.start();
    sandbox.inject({ kind: 'status', status: 429, times: Infinity });
    expect(await errorOf(api)).toMatch(/^UPSTREAM_RATE_LIMITED: .*Try again/);
    expect(sandbox.requests.length).toBeGreaterThan(4);
    expect(sandbox.requests.length).toBeLessThan(20);
  });

  it('for a dead host', async () => {
    const { api, sandbox } = await World.start();
    await sandbox.close();
    expect(await errorOf(api)).toMatch(/^UPSTREAM_UNAVAILABLE: .*ECONNREFUSED.*LAUNCHDARKLY_API_HOST/);
  });

  it('for a Retry-After that no caller would sit out, without asking again', async () => {
    const { api, sandbox } = await World.start();
    sandbox.inject({ kind: 'status', status: 429, headers: { 'retry-after': '120' } });
    for (let call = 0; call < 2; call++) expect(await errorOf(api)).toMatch(/^UPSTREAM_RATE_LIMITED/);
    expect(sandbox.requests).toHaveLength(1);
  });
});

it('a read survives a dropped connection, a 500 and a timeout', async () => {
  const { api, sandbox } = await World.start({ timeoutMs: 1000 });
  sandbox.inject({ kind: 'dropBefore' });
  sandbox.inject({ kind: 'status', status: 500 });
  sandbox.inject({ kind: 'hold', afterSaving: false, until: () => new Promise(() => {}) });
  expect((await api.run(op.ListMembersDocument, {})).totalCount).toBe(2);
});

it('the token follows neither a redirect nor a link', async () => {
  const elsewhere = await startHttpServer((_request, response) => response.end('{}'));
  const { api, sandbox } = await World.start();
  sandbox.inject({ kind: 'status', status: 307, headers: { location: elsewhere.url } });
  expect(await errorOf(api)).toMatch(/Redirects are not followed/);
  const items = [{ _id: 'a', role: 'reader', email: 'a@example.com', customRoles: null, surprise: 1 }];
  sandbox.inject({ kind: 'status', status: 200, body: { items, _links: { next: { href: elsewhere.url } } } });
  expect((await api.run(op.ListMembersDocument, {})).nodes).toHaveLength(2);
  expect(elsewhere.requests).toEqual([]);
});

it('custom roles are named from the catalogue when a page does not expand them', async () => {
  const { api, sandbox } = await World.start();
  const items = [
    { _id: 'a', role: 'reader', customRoles: [sandbox.account.roles[1].id, 'auditor', 'deleted'] },
  ];
  sandbox.inject({ kind: 'status', status: 200, body: { items, totalCount: 1 } });
  expect((await api.run(op.ListMembersDocument, {})).nodes[0].customRoles).toEqual([
    { key: 'auditor' },
    { key: 'deleted' },
    { key: 'editor' },
  ]);
});

it.each(['global', 'route', 'token'])('the %s rate limit is never hit', async (kind) => {
  const { api, sandbox } = await World.start({ rateLimit: { [kind]: 10, windowMs: 500 } });
  await api.run(op.ListMembersDocument, {});
  await Promise.all(
    Array.from({ length: 20 }, (_, offset) => api.run(op.ListMembersDocument, { offset: offset % 2 })),
  );
  expect(sandbox.requests.map(({ status }) => status)).toEqual(Array(21).fill(200));
});

it('an https host is reached through HTTPS_PROXY, unless NO_PROXY names it', async () => {
  const proxy = await startHttpServer(() => {});
  const tunnels = [];
  proxy.server.on('connect', (request, socket) => {
    tunnels.push([request.url, request.headers.authorization]);
    socket.end('HTTP/1.1 502 Bad Gateway\r\n\r\n');
  });
  const world = await World.prepare({
    env: { LAUNCHDARKLY_API_HOST: 'https://127.0.0.1:1', HTTPS_PROXY: proxy.url },
  });
  await world.addServer({ NO_PROXY: '127.0.0.1' });
  expect(tunnels).toEqual([]);
  await world.restart();
  expect(tunnels[0]).toEqual(['127.0.0.1:1', undefined]);
  expect(world.logs.join()).not.toContain(TOKEN);
});

it.each([
  ['UTF-8', [], [...Buffer.from('Zoë 李 😀')], 'Zoë 李 😀'],
  ['UTF-8 with a byte-order mark', [0xef, 0xbb, 0xbf], [...Buffer.from('Zoë')], 'Zoë'],
  ['UTF-8 with a stray byte', [], [0x5a, 0x6f, 0xeb], 'Zo\uFFFD'],
])('an answer in %s is read', async (_encoding, start, name, firstName) => {
  const [before, after] = JSON.stringify({
    items: [{ _id: 'a', role: 'reader', firstName: '*' }],
    totalCount: 1,
  }).split('*');
  const body = Buffer.concat([start, before, name, after].map((part) => Buffer.from(part)));
  const { url } = await startHttpServer((_request, response) => response.end(body));
  const { api } = await World.start({ env: { LAUNCHDARKLY_API_HOST: url } });
  expect(await api.data('{ members { nodes { firstName } } }')).toEqual({
    members: { nodes: [{ firstName }] },
  });
});
