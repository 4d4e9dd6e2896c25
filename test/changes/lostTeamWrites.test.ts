import { expect, it } from 'vitest';
import { accountOf, many } from '../kit/accounts.js';
import { join, leave, lockOut } from '../kit/calls.js';
import { entryOf } from '../kit/Client.js';
import { runnerFor, submit } from '../kit/routes.js';
import { standing, writesTo } from '../kit/teams.js';
import { expiryId } from '../kit/temporary.js';
import { HOUR, SECOND } from '../kit/TestClock.js';
import { outlastLostWrites, pass, quiet, settled } from '../kit/time.js';
import { isWrite, World } from '../kit/World.js';

const switches = { redundantTeamWrite: 'badRequest', readLagMs: 9 * SECOND } as const;
const REFUSAL = { kind: 'status', status: 400, body: { message: 'No' } } as const;
const NAMES = Object.keys(many(16));

const inWeb = (world: World) => NAMES.filter((name) => world.member(name).teamKeys.includes('web'));

/** As when a lost write lands just before its retry: the team has the members as asked, and so refuses. */
function landAtRetry(world: World) {
  world.sandbox.inject({ kind: 'dropBefore', when: writesTo('web') });
  world.sandbox.inject({ ...REFUSAL, afterSaving: true, when: writesTo('web') });
}

it('a team that refuses a retry because the lost write has landed fails nobody', async () => {
  const world = await World.start({ members: many(16), switches });
  landAtRetry(world);
  const change = await runnerFor(world)(join('web', ...NAMES));
  expect([change.status, change.counts.updated, inWeb(world)]).toEqual(['SUCCEEDED', 16, NAMES]);
  expect(world.writes.map(({ status }) => status)).toEqual([undefined, 400]);
});

it('an end gives a team back in full when it is refused, then lost, then refused for having landed', async () => {
  const world = await World.start({ members: many(16, { teamKeys: ['web'] }), switches });
  const left = await runnerFor(world)(leave('web', ...NAMES), { durationMinutes: 60 });
  world.sandbox.inject({ ...REFUSAL, when: writesTo('web') });
  landAtRetry(world);
  await pass(world, HOUR);
  await quiet(world);
  const expiry = await settled(world, await expiryId(world, left.id));
  expect([expiry.status, inWeb(world)]).toEqual(['SUCCEEDED', NAMES]);
  expect(world.writes.map(({ status }) => status)).toEqual([200, 400, undefined, 400]);
});

it('a lock-out that has lost a reply still leaves every team but those that refuse, and names them', async () => {
  const teamKeys = Array.from({ length: 35 }, (_, index) => `team-${10 + index}`);
  const account = accountOf({ ana: { teamKeys } });
  account.teams.push(...teamKeys.map((key) => ({ key, name: key, customRoleKeys: [] })));
  const world = await World.start({ account, switches: { ...switches, readLagMs: SECOND } });
  world.sandbox.inject({ kind: 'dropAfter', when: isWrite });
  for (const key of ['team-10', 'team-20']) {
    world.sandbox.inject({ ...REFUSAL, when: writesTo(key), times: Infinity });
  }
  const { id } = (await submit(world, lockOut('ana'))).change;
  await quiet(world);
  await outlastLostWrites(world);
  const change = await settled(world, id);
  expect(standing(world, 'ana')).toBe('NO_ACCESS in:team-10 in:team-20');
  expect(entryOf(change, 'ana').reason).toMatch(/still in the team "team-10".*still in the team "team-20"/);
});
