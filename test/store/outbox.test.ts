import { expect, it, onTestFinished } from 'vitest';
import { openSqlite } from '../../src/store/openSqlite.js';
import { Store } from '../../src/store/Store.js';
import { STORE_LIMITS } from '../../src/store/StoreLimits.js';
import { MINUTE, SECOND, TestClock } from '../kit/TestClock.js';
import { temporaryDirectory } from '../kit/World.js';

async function outboxWithANotice() {
  const store = await Store.open(openSqlite(temporaryDirectory(), STORE_LIMITS));
  onTestFinished(() => store.close());
  const { outbox } = store;
  const clock = new TestClock();
  outbox.receivers = ['webhook'];
  await outbox.add([{ id: 'one', timestamp: new Date().toISOString() } as never]);
  return { outbox, clock, take: () => outbox.take('webhook', clock, 15 * SECOND) };
}

it('a notice that was slow to be taken still has its whole lease', async () => {
  const { clock, take } = await outboxWithANotice();
  const taking = take();
  clock.advance(MINUTE);
  expect([(await taking).attempts, await take()]).toEqual([1, undefined]);
});

it('a late failure does not bring back a notice that another attempt has delivered', async () => {
  const { outbox, clock, take } = await outboxWithANotice();
  const first = await take();
  clock.advance(MINUTE);
  await outbox.setDue(await take(), null);
  await outbox.setDue(first, clock.now());
  expect(await outbox.countPending('webhook')).toBe(0);
});
