import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { GetChangeDocument } from '../generated/graphql.js';
import { MINUTE, SECOND } from './TestClock.js';
import { TICK_MS, type World } from './World.js';

/** Short enough that a request which is on its way during a jump still lands before LaunchDarkly's cut-off. */
const LONGEST_JUMP_MS = 4 * SECOND;
/** Waiting must not use up a change's patience, or bring on an end that the test has not reached. */
const MOST_JUMPED_MS = 2 * MINUTE;
const REAL_TIMEOUT_MS = 40 * SECOND;

/** Jumps ahead, and gives the background work that this wakes a moment to go round once. */
export async function pass({ clock }: World, milliseconds: number) {
  const ticking = clock.waiting(TICK_MS);
  clock.advance(milliseconds);
  const deadline = performance.now() + 20;
  do await nextTurn();
  while (clock.waiting(TICK_MS) < ticking && performance.now() < deadline);
}

/** Repeats the check until it passes, and skips through the server's pauses meanwhile. */
export async function eventually<Value>(world: World, check: () => Value | Promise<Value>): Promise<Value> {
  const deadline = performance.now() + REAL_TIMEOUT_MS;
  for (let jump = 250, jumped = 0; ; jump = Math.min(2 * jump, LONGEST_JUMP_MS)) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() > deadline) throw error;
    }
    jumped += jump;
    await (jumped < MOST_JUMPED_MS ? pass(world, jump) : sleep(25));
  }
}

/** Waits for a call, and skips through the server's pauses meanwhile. */
export async function hurry<Value>({ clock }: World, call: Promise<Value>): Promise<Value> {
  let jumped = 0;
  const timer = setInterval(() => (jumped += 500) < MOST_JUMPED_MS && clock.advance(500), 10);
  try {
    return await call;
  } finally {
    clearInterval(timer);
  }
}

const PROGRESS = 'query ($id: ID!) { change(id: $id) { status counts { pending unknown } } }';

function expectSettled<Change extends { status: string; counts: object }>(change: Change) {
  expect(change.status).not.toBe('RUNNING');
  expect(change.counts).toMatchObject({ pending: 0, unknown: 0 });
  return change;
}

/** The change, once it has ended with every outcome known. */
export function settled(world: World, id: string) {
  return eventually(world, async () => {
    // Reading a change whole, again and again, would slow the work that is waited for.
    expectSettled((await world.api.data(PROGRESS, { id })).change);
    return expectSettled(await world.api.run(GetChangeDocument, { id }));
  });
}

const BUSY = `{
  running: changes(match: { status: RUNNING }, limit: 1) { totalCount }
  overdue: temporaryAccess(overdue: true, limit: 1) { totalCount }
}`;

/** Waits until no change is running and no end is due. */
export function quiet(world: World) {
  return eventually(world, async () =>
    expect(await world.api.data(BUSY)).toEqual({ running: { totalCount: 0 }, overdue: { totalCount: 0 } }),
  );
}

/** Jumps ahead, and waits for the ends that this makes due. */
export async function elapse(world: World, milliseconds: number) {
  await pass(world, milliseconds);
  await quiet(world);
}

/** Goes past the time in which a lost write may still land. */
export async function outlastLostWrites(world: World) {
  await pass(world, 20 * SECOND);
  await pass(world, 20 * SECOND);
  world.sandbox.settle();
}
