import { expect, onTestFinished, test, vi } from 'vitest';
import { openSandbox, setRole } from './openSandbox.js';

test.each([
  ['global', 'global', 'x-ratelimit-reset'],
  ['route', 'route', 'x-ratelimit-reset'],
  ['token', 'auth-token', 'x-ratelimit-auth-token-reset'],
])('the %s budget counts down, refuses when spent and refills at the reset', async (budget, name, reset) => {
  vi.useFakeTimers({ toFake: ['Date'], now: 2e12 });
  onTestFinished(() => void vi.useRealTimers());
  const { bulk, ana } = await openSandbox({ rateLimit: { [budget]: 2, retryAfter: true } });

  const { headers } = await bulk(setRole('reader', ana));
  expect(Object.fromEntries([...headers].filter(([header]) => header.startsWith('x-ratelimit')))).toEqual({
    [`x-ratelimit-${name}-limit`]: '2',
    [`x-ratelimit-${name}-remaining`]: '1',
    [reset]: String(2e12 + 10_000),
  });
  await bulk(setRole('reader', ana));
  const refused = await bulk(setRole('admin', ana));
  expect([refused.status, refused.headers.get('retry-after'), ana.role]).toEqual([429, '10', 'reader']);

  vi.setSystemTime(2e12 + 10_000);
  expect((await bulk(setRole('admin', ana))).status).toBe(200);
});

test('a route budget is shared across IDs but not across routes', async () => {
  const { get, ana, ben } = await openSandbox({ rateLimit: { route: 1, windowMs: 3_600_000 } });
  await get(`/members/${ana.id}`);
  const refused = await get(`/members/${ben.id}`);
  expect([refused.status, refused.headers.has('retry-after')]).toEqual([429, false]);
  expect((await get('/roles')).status).toBe(200);
});
