import { expect, test } from 'vitest';
import { ids, openSandbox, setRole } from './openSandbox.js';

test('a fault skips, fires and runs out on matching requests only', async () => {
  const { sandbox, get } = await openSandbox();
  sandbox.inject({
    kind: 'status',
    status: 503,
    skip: 1,
    times: 2,
    when: ({ path }) => path.endsWith('/roles'),
  });
  for (const path of ['/teams', '/roles', '/roles', '/teams', '/roles', '/roles']) await get(path);
  expect(sandbox.requests.map(({ status }) => status)).toEqual([200, 200, 503, 200, 503, 200]);
});

test('an endless fault lasts until it is cleared, and a string body is sent as HTML', async () => {
  const { sandbox, get } = await openSandbox();
  sandbox.inject({
    kind: 'status',
    status: 502,
    times: Infinity,
    body: '<h1>Down</h1>',
    headers: { 'Retry-After': '3' },
  });
  for (let attempt = 0; attempt < 3; attempt++) {
    const response = await fetch(`${sandbox.url}/api/v2/members`);
    expect([response.status, await response.text()]).toEqual([502, '<h1>Down</h1>']);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'text/html; charset=utf-8',
      'retry-after': '3',
    });
  }
  sandbox.clearFaults();
  expect((await get('/members')).status).toBe(200);
});

test.each([true, false])(
  'an error status saves the write only if afterSaving is set (%s)',
  async (afterSaving) => {
    const { sandbox, bulk, ana } = await openSandbox();
    sandbox.inject({ kind: 'status', status: 500, afterSaving });
    expect((await bulk(setRole('admin', ana))).status).toBe(500);
    expect(ana.role).toBe(afterSaving ? 'admin' : 'writer');
  },
);

test.each([
  ['dropBefore', 'writer'],
  ['dropAfter', 'admin'],
] as const)('%s gives no answer and leaves the member as %s', async (kind, role) => {
  const { sandbox, bulk, ana } = await openSandbox();
  sandbox.inject({ kind });
  await expect(bulk(setRole('admin', ana))).rejects.toThrow('fetch failed');
  expect(ana.role).toBe(role);
});

test.each([true, false])(
  'omitMembers waits for a bulk update and hides every second member (saved: %s)',
  async (saved) => {
    const { sandbox, get, bulk, ana, ben, chen } = await openSandbox();
    sandbox.inject({ kind: 'omitMembers', saved });
    await get('/members');
    expect((await bulk(setRole('admin', ana, ben, chen))).body).toEqual({
      members: ids(ana, chen),
      errors: [],
    });
    expect([ana.role, ben.role, chen.role]).toEqual(['admin', saved ? 'admin' : 'reader', 'admin']);
  },
);

test.each([true, false])(
  'a hold runs on the chosen side of the save (afterSaving: %s)',
  async (afterSaving) => {
    const { sandbox, bulk, ana } = await openSandbox();
    const seen: string[] = [];
    sandbox.inject({ kind: 'hold', afterSaving, until: () => void seen.push(ana.role) });
    await bulk(setRole('admin', ana));
    expect([...seen, ana.role]).toEqual([afterSaving ? 'admin' : 'writer', 'admin']);
  },
);

test('closing the sandbox ends a request that is still held', async () => {
  const { sandbox, get } = await openSandbox();
  sandbox.inject({ kind: 'hold', afterSaving: false, until: () => sandbox.close() });
  await expect(get('/members')).rejects.toThrow('fetch failed');
});

test('requests are recorded unless recording is off', async () => {
  const [on, off] = [await openSandbox(), await openSandbox({ record: false })];
  for (const { patch } of [on, off]) await patch('/members/unknown?a=b', []);
  expect(on.sandbox.requests).toMatchObject([
    { method: 'PATCH', path: '/api/v2/members/unknown', query: { a: 'b' }, body: [], status: 404 },
  ]);
  expect(off.sandbox.requests).toEqual([]);
});
