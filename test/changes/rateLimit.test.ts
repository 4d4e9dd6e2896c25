import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import { changesTo, expiryOf, forHours, rolesOf } from '../kit/temporary.js';
import { HOUR } from '../kit/TestClock.js';
import { pass } from '../kit/time.js';
import { World } from '../kit/World.js';

/** So long that nothing waits for the next window: what finds no budget is refused. */
const rateLimit = { global: 100, windowMs: HOUR };

/** Repeats the request until the rate limit stops it. */
async function spend({ api }: World, query: { toString(): string }, variables?: object) {
  for (let count = 0; count < rateLimit.global; count++) {
    const { errors } = await api.post(query, variables);
    if (errors) return errors[0].extensions.code;
  }
  return 'never stopped';
}

it.each([
  '{ members { totalCount } }',
  '{ membersCsv }',
  '{ member(email: "m0@example.com") { role } }',
  '{ teams { totalCount } }',
  '{ whoCan(action: "updateOn", resource: "proj/web:env/production:flag/a") { totalCount } }',
])('a loop on %s leaves budget for a change', async (query) => {
  const world = await World.start({ members: many(2), rateLimit });
  expect(await spend(world, query)).toBe('UPSTREAM_RATE_LIMITED');
  expect(world.sandbox.requests.length).toBeLessThan(60);
  expect((await changesTo(world, 'm0').add('editor')).change.status).toBe('SUCCEEDED');
});

it('when changes have spent their budget, temporary access still ends and a lock-out still runs', async () => {
  const world = await World.start({ members: many(2), rateLimit });
  const { change } = await changesTo(world, 'm0').setRole('WRITER', forHours(world, 1));
  const preview = { emails: mail('m1'), role: 'WRITER', options: { dryRun: true } };
  expect(await spend(world, op.ReplaceRolesDocument, preview)).toBe('UPSTREAM_RATE_LIMITED');

  await pass(world, HOUR);
  await expiryOf(world, change.id);
  await world.api.run(op.LockOutDocument, { emails: mail('m1') });
  expect([rolesOf(world, 'm0'), rolesOf(world, 'm1')]).toEqual(['READER', 'NO_ACCESS']);
  expect(world.sandbox.requests.length).toBeLessThan(90);
});
