import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import type { Lane } from '../../src/launchdarkly/Lane.js';
import { Pacer } from '../../src/launchdarkly/Pacer.js';
import { WaitingLine } from '../../src/launchdarkly/WaitingLine.js';
import { RateLimiter } from '../../src/sandbox/RateLimiter.js';

const WINDOW_MS = 10_000;
const [URGENT, CHANGE]: Lane[] = [{ priority: 'urgent' }, { priority: 'run', actor: 'change' }];
const plansOf = (actor: string): Lane => ({ priority: 'plan', actor });
const queriesOf = (actor: string): Lane => ({ priority: 'query', actor });

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

/** An account with 50 requests in each window, of which the first is spent. Each answer takes 100 ms. */
function spentAccount() {
  const limiter = new RateLimiter({ global: 50 });
  const pacer = new Pacer();
  const line = new WaitingLine(pacer);
  const sent: { name: string; window: number; allowed: boolean }[] = [];
  const admit = () => {
    const { allowed, headers } = limiter.admit('GET /a');
    return {
      allowed,
      headers: Object.fromEntries(Object.entries(headers).map(([k, v]) => [k.toLowerCase(), v])),
    };
  };
  for (let count = 0; count < 50; count++) {
    pacer.sending('GET /a');
    pacer.answered('GET /a', 200, admit().headers);
  }
  const request = async (lane: Lane, patienceMs = Infinity) => {
    await line.enter('GET /a', lane, Date.now() + patienceMs);
    const { allowed, headers } = admit();
    const name = lane.actor ?? lane.priority;
    sent.push({ name, allowed, window: Math.floor(Date.now() / WINDOW_MS) });
    await new Promise((resolve) => setTimeout(resolve, 100));
    pacer.answered('GET /a', 200, headers, Date.now(), lane.priority);
  };
  return {
    request,
    inARow: async (lane: Lane, count: number) => {
      for (let index = 0; index < count; index++) await request(lane);
    },
    atOnce: (lane: Lane, count: number) => Promise.all(Array.from({ length: count }, () => request(lane))),
    /** How many requests each sent in the window after the spent one. */
    nextWindow: async () => {
      await vi.runAllTimersAsync();
      expect(sent.filter(({ allowed }) => !allowed)).toEqual([]);
      const counts = {};
      for (const { name, window } of sent) if (window === 1) counts[name] = (counts[name] ?? 0) + 1;
      return counts;
    },
  };
}

it('an end that needs one request after another gets them, though a backlog of changes came first', async () => {
  const { atOnce, inARow, nextWindow } = spentAccount();
  void atOnce(CHANGE, 100);
  void inARow(URGENT, 30);
  expect(await nextWindow()).toEqual({ urgent: 30, change: 10 });
});

it('a long change goes before queries, but leaves them a tenth of each window', async () => {
  const { atOnce, inARow, nextWindow } = spentAccount();
  void atOnce(queriesOf('portal'), 40);
  void inARow(CHANGE, 100);
  expect(await nextWindow()).toEqual({ change: 35, portal: 5 });
});

it("one actor's backlog leaves room for another's scan, and then takes the rest", async () => {
  const { atOnce, inARow, nextWindow } = spentAccount();
  void atOnce(queriesOf('loop'), 100);
  void inARow(queriesOf('person'), 6);
  expect(await nextWindow()).toEqual({ loop: 24, person: 6 });
});

it('a backlog of changes leaves plans and queries their tenth too', async () => {
  const { atOnce, nextWindow } = spentAccount();
  void atOnce(CHANGE, 100);
  void atOnce(plansOf('previews'), 100);
  void atOnce(queriesOf('portal'), 100);
  expect(await nextWindow()).toEqual({ change: 30, previews: 5, portal: 5 });
});

it("one actor's previews leave room for another's plan, and for its writes", async () => {
  const { atOnce, inARow, nextWindow } = spentAccount();
  void atOnce(plansOf('loop'), 100);
  void inARow(plansOf('person'), 3).then(() => inARow(CHANGE, 3));
  expect(await nextWindow()).toEqual({ loop: 34, person: 3, change: 3 });
});

it('a request that cannot go in time is refused at once, with the wait', async () => {
  await expect(spentAccount().request(queriesOf('portal'), 5000)).rejects.toThrow(/Try again in 11 s/);
});
