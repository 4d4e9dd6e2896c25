import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import { HOUR } from '../kit/TestClock.js';
import { eventually, hurry, pass } from '../kit/time.js';
import { isRead, isWrite, KEYS, World } from '../kit/World.js';

const setRole = (world: World, name: string, role = 'WRITER', options = {}) =>
  world.api.run(op.ReplaceRolesDocument, { memberIDs: world.ids(name), role, options });

/** Slows each write a little, and gives the members of the writes that were on their way together. */
function watchOverlaps(world: World) {
  const seen = { most: 0, sharedAMember: false };
  const open: string[] = [];
  let latest;
  const until = async () => {
    const id = latest;
    seen.sharedAMember ||= open.includes(id);
    seen.most = Math.max(seen.most, open.push(id));
    await new Promise((resolve) => setTimeout(resolve, 30));
    open.splice(open.indexOf(id), 1);
  };
  const when = (request) =>
    isWrite(request) && Boolean((latest = request.body.instructions?.[0].memberIDs[0] ?? request.path));
  world.sandbox.inject({ kind: 'hold', afterSaving: false, times: Infinity, when, until });
  return seen;
}

it('small changes that come at once share reads and overlap, each under its own comment', async () => {
  const world = await World.start({ members: many(40), latencyMs: 20 });
  const seen = watchOverlaps(world);
  const results = await Promise.all(Object.keys(many(40)).map((name) => setRole(world, name)));
  for (const [index, { change }] of results.entries()) {
    const own = world.writes.filter(({ body }) => body['comment'].includes(change.id));
    expect([change.status, own.map(({ body }) => body['instructions'][0].memberIDs)]).toEqual([
      'SUCCEEDED',
      [world.ids(`m${index}`)],
    ]);
  }
  expect(seen.most).toBeGreaterThan(1);
  expect(world.sandbox.requests.filter(isRead).length).toBeLessThan(30);
});

it('writes to one member never overlap, and no add is lost', async () => {
  const world = await World.start({ members: many(2) });
  const seen = watchOverlaps(world);
  const roles = ['auditor', 'editor', 'support'];
  const add = (name, role) => world.api.run(op.AddRolesDocument, { emails: mail(name), customRoles: [role] });
  await Promise.all(roles.flatMap((role) => [add('m0', role), add('m1', role)]));
  expect([seen.sharedAMember, world.access('m0').customRoles, world.access('m1').customRoles]).toEqual([
    false,
    roles,
    roles,
  ]);
});

it('demotions of admins never overlap, so minAdmins holds', async () => {
  const world = await World.start({ members: many(6, { role: 'admin' }), policy: { minAdmins: 5 } });
  const seen = watchOverlaps(world);
  await Promise.all(Object.keys(many(6)).map((name) => setRole(world, name)));
  expect([seen.most, world.sandbox.account.members.filter(({ role }) => role === 'writer').length]).toEqual([
    1, 3,
  ]);
});

it('after a 409, writes go one at a time, and all land', async () => {
  const world = await World.start({ members: many(12) });
  world.sandbox.inject({ kind: 'status', status: 409, when: isWrite });
  await hurry(world, setRole(world, 'm0'));
  const seen = watchOverlaps(world);
  const results = await Promise.all(Object.keys(many(12)).map((name) => setRole(world, name, 'NO_ACCESS')));
  expect([seen.most, results.every(({ ok }) => ok)]).toEqual([1, true]);
});

describe('the requests of one large change', () => {
  const members = many(1600);
  const run = (world: World) =>
    world.api.run(op.ReplaceRolesDocument, { emails: mail(...Object.keys(members)), role: 'WRITER' });
  const onRecord = async (world: World, id: string) =>
    (await world.api.data(`{ change(id: "${id}") { patches } }`)).change.patches;

  it('go three at once after the first, each of them on record', async () => {
    const world = await World.start({ members });
    const first = world.holdWrite();
    const later = [1, 2, 3].map((skip) => world.holdWrite({ skip }));
    const running = run(world);
    await first.arrived;
    const { id } = (await world.api.data('{ changes { nodes { id } } }')).changes.nodes[0];
    const planned = await onRecord(world, id);
    expect(world.writes).toHaveLength(1);
    first.release();
    await Promise.all(later.map(({ arrived }) => arrived));
    expect([await onRecord(world, id), world.writes.length]).toEqual([planned, 4]);
    for (const { release } of later) release();
    expect((await running).change.counts.updated).toBe(1600);
    expect(new Set(world.writes.map(({ body }) => body))).toEqual(new Set(planned));
  });

  it.each([true, false])('go one at a time after a 409 (Enterprise: %s)', async (enterprise) => {
    const few = enterprise ? members : many(30);
    const world = await World.start({ members: few, switches: { enterprise } });
    world.sandbox.inject({ kind: 'status', status: 409, when: isWrite, skip: enterprise ? 0 : 1 });
    const seen = watchOverlaps(world);
    const { ok } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail(...Object.keys(few)),
      role: 'WRITER',
    });
    expect([ok, seen.most]).toEqual([true, 1]);
  });
});

it('keepPlansDays deletes old plans, and never a change that ran', async () => {
  const world = await World.start({ members: many(2), policy: { keepPlansDays: 2 } });
  const ran = (await setRole(world, 'm0')).change.id;
  await setRole(world, 'm1', 'WRITER', { dryRun: true });
  await pass(world, 47 * HOUR);
  const young = (await setRole(world, 'm1', 'WRITER', { dryRun: true })).change.id;
  const ids = async () =>
    (await world.api.data('{ changes { nodes { id } } }')).changes.nodes.map(({ id }) => id);
  expect(await ids()).toHaveLength(3);
  await pass(world, 2 * HOUR);
  await eventually(world, async () => expect(await ids()).toEqual([young, ran]));
});

it('a plan that is deleted while it is being applied does not run, under its own name or the next one', async () => {
  const world = await World.start({ members: many(2), policy: { keepPlansDays: 1 } });
  const { id } = (await setRole(world, 'm0', 'WRITER', { dryRun: true })).change;
  await pass(world, 23.9 * HOUR);
  let release;
  const until = () => new Promise((resolve) => (release = resolve));
  world.sandbox.inject({ kind: 'hold', afterSaving: true, when: isRead, until });
  const applying = world.api.data(`mutation { applyChange(id: "${id}") { userErrors { code } } }`);
  await expect.poll(() => release).toBeDefined();
  world.clock.advance(HOUR);
  const statuses = async () => (await world.api.data('{ changes { nodes { status } } }')).changes.nodes;
  await expect.poll(statuses, { timeout: 10_000 }).toEqual([]);
  await setRole(world, 'm1', 'ADMIN', { dryRun: true });
  release();
  expect((await applying).applyChange.userErrors).toEqual([{ code: 'CHANGE_NOT_FOUND' }]);
  expect([await statuses(), world.writes]).toEqual([[{ status: 'PLANNED' }], []]);
});

it("an actor's change does not wait for the write lock behind all of another's", async () => {
  const world = await World.start({ members: many(2) });
  const hold = world.holdWrite();
  const started = [await setRole(world, 'm0', 'WRITER', { waitSeconds: 0 })];
  await hold.arrived;
  for (const key of ['editor', 'auditor', 'editor', 'auditor', 'editor']) {
    started.push(
      await world.api.run(op.ReplaceCustomRolesDocument, {
        emails: mail('m0'),
        customRoles: [key],
        options: { waitSeconds: 0 },
      }),
    );
  }
  const options = { waitSeconds: 0, comment: 'the other' };
  const other = world.api.as(KEYS.other);
  started.push(
    await other.run(op.ReplaceRolesDocument, { emails: mail('m0', 'm1'), role: 'NO_ACCESS', options }),
  );
  await world.api.data('{ changes { totalCount } }');
  hold.release();
  for (const { change } of started) await world.api.ended(change.id);
  expect(world.writes.findIndex(({ body }) => body['comment'].includes('the other'))).toBeLessThanOrEqual(2);
});
