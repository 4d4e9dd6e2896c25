import { expect, it } from 'vitest';
import { Pacer } from '../../src/launchdarkly/Pacer.js';

const NOW = Date.parse('2026-01-01');

function after(status: number, headers: Record<string, string | number>) {
  const pacer = new Pacer();
  pacer.sending('GET /a');
  pacer.answered(
    'GET /a',
    status,
    Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, String(value)])),
    NOW,
  );
  return (route = 'GET /a', now = NOW) => Math.round(pacer.delay(route, now) / 1000);
}

const global = (remaining: number) => ({
  'x-ratelimit-global-limit': 50,
  'x-ratelimit-global-remaining': remaining,
  'x-ratelimit-reset': NOW + 7000,
});

it("a fifth of a limit is left to the account's other tools, until the window resets", () => {
  expect(after(200, global(11))()).toBe(0);
  expect(after(200, global(10))()).toBe(7);
  expect(after(200, global(10))('GET /a', NOW + 7100)).toBe(0);
});

it("a route's limit holds back that route alone", () => {
  const delay = after(429, { 'x-ratelimit-route-remaining': 0, 'x-ratelimit-reset': NOW + 4000 });
  expect([delay(), delay('GET /b')]).toEqual([4, 0]);
});

it("the token's limit has its own reset time", () => {
  expect(
    after(200, {
      ...global(40),
      'x-ratelimit-auth-token-remaining': 0,
      'x-ratelimit-auth-token-reset': NOW + 3000,
    })(),
  ).toBe(3);
});

it('a spent limit with no reset time waits a whole window, and one with a past reset time a moment', () => {
  expect(after(200, { 'x-ratelimit-global-remaining': 0 })()).toBe(10);
  expect(after(429, { 'x-ratelimit-global-remaining': 0, 'x-ratelimit-reset': NOW - 5000 })()).toBe(1);
});

it('Retry-After holds back every route', () => {
  expect(after(429, { 'retry-after': 6 })('GET /b')).toBe(6);
});

it("a reset time is read by LaunchDarkly's clock when ours is off", () => {
  expect(
    after(200, {
      ...global(0),
      'x-ratelimit-reset': NOW - 55_000,
      date: new Date(NOW - 60_000).toUTCString(),
    })(),
  ).toBe(5);
});
