import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import { changesTo, expiryOf, forHours, rolesOf } from '../kit/temporary.js';
import { HOUR } from '../kit/TestClock.js';
import { pass } from '../kit/time.js';
import { TOKEN, World } from '../kit/World.js';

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
  // An address that fits nobody is looked for again by each change.
  const policy = { protectedMembers: mail('left') };
  const world = await World.start({ members: many(2), rateLimit, policy });
  const { change } = await changesTo(world, 'm0').setRole('WRITER', forHours(world, 1));
  const preview = { emails: mail('m1'), role: 'WRITER', options: { dryRun: true } };
  expect(await spend(world, op.ReplaceRolesDocument, preview)).toBe('UPSTREAM_RATE_LIMITED');

  await pass(world, HOUR);
  await expiryOf(world, change.id);
  await world.api.run(op.LockOutDocument, { emails: mail('m1') });
  expect([rolesOf(world, 'm0'), rolesOf(world, 'm1')]).toEqual(['READER', 'NO_ACCESS']);
  expect(world.sandbox.requests.length).toBeLessThan(90);
});

/** Locks a member out while a change holds the write lock, and has no budget for reading its write back. */
async function lockOutBehindAChange(windowMs: number) {
  const world = await World.start({ members: many(2), rateLimit: { global: 50, windowMs } });
  const hold = world.holdWrite({ afterSaving: true });
  const { joining } = await world.api.data(`mutation {
    joining: addMembersToTeams(emails: ["m0@example.com"], teamKeys: ["web"], options: { waitSeconds: 0 }) { change { id } } }`);
  await hold.arrived;
  // Another tool spends what ordinary changes may, and a query brings the news.
  for (let left = Infinity; left > 11;) {
    const { headers } = await fetch(`${world.sandbox.url}/api/v2/caller-identity`, {
      headers: { authorization: TOKEN },
    });
    left = Number(headers.get('x-ratelimit-global-remaining'));
  }
  await world.api.data('{ teams { totalCount } }');
  hold.release();

  const { change } = await world.api.run(op.LockOutDocument, { emails: mail('m1') });
  expect([change.status, rolesOf(world, 'm1')]).toEqual(['SUCCEEDED', 'NO_ACCESS']);
  return { api: world.api, id: joining.change.id };
}

it('a change that waits for the rate limit gives the write lock up to a lock-out', async () => {
  const { api, id } = await lockOutBehindAChange(21_000);
  expect((await api.run(op.GetChangeDocument, { id })).status).toBe('RUNNING');
});

it('a change that gave way goes on in the next window', async () => {
  const { api, id } = await lockOutBehindAChange(2000);
  expect(await api.ended(id)).toMatchObject({ status: 'SUCCEEDED', counts: { updated: 1 } });
});
