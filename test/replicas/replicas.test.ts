import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import { startCli } from '../kit/cli.js';
import { Client } from '../kit/Client.js';
import { runSql } from '../kit/database.js';
import { KEYS, World } from '../kit/World.js';

const members = many(600, (index) => ({ customRoles: index % 3 ? [] : ['auditor'] }));
const long = { emails: mail(...Object.keys(members)), role: 'WRITER' as const, options: { waitSeconds: 0 } };

/** Both start at once, so they also race to create the tables. */
async function twoReplicas(options) {
  const world = await World.prepare(options);
  return { world, replicas: await Promise.all([world.addServer(), world.addServer()]) };
}

async function expectExactRevert(world: World, api: Client, id: string, before: object) {
  expect(await api.ended(id)).toMatchObject({ status: 'SUCCEEDED', counts: { updated: 600 } });
  expect(world.writes).toHaveLength(3);
  await api.run(op.RevertDocument, { id, options: { waitSeconds: 50 } });
  expect(world.snapshot()).toEqual(before);
}

it("a replica streams and then finishes a killed one's change", async () => {
  const world = await World.start({ members });
  const before = world.snapshot();
  const doomed = startCli(['serve'], world.env);
  const held = [1, 2].map((skip) => world.holdWrite({ afterSaving: true, skip }));
  const { id } = (await new Client(await doomed.address(), KEYS.portal).run(op.ReplaceRolesDocument, long))
    .change;
  await Promise.all(held.map(({ arrived }) => arrived));
  expect((await world.api.subscribe(op.WatchDocument, { id }).next()).value.data.result).toEqual({
    status: 'RUNNING',
    counts: { updated: 250 },
  });
  doomed.child.kill('SIGKILL');
  await expectExactRevert(world, world.api, id, before);
});

it.each([1, 2])(
  'a change survives every database connection dropping mid-run (%i replicas)',
  async (count) => {
    const world = await World.start({ members });
    if (count === 2) await world.addServer();
    const before = world.snapshot();
    const write = world.holdWrite({ afterSaving: true, skip: 1 });
    const { id } = (await world.api.run(op.ReplaceRolesDocument, long)).change;
    await write.arrived;
    await runSql(
      world.env,
      'select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid()',
    );
    write.release();
    await expectExactRevert(world, world.api, id, before);
  },
);

it('twenty requests with one idempotency key, across two replicas, make one change', async () => {
  const { world, replicas } = await twoReplicas({ members: { ana: {} }, latencyMs: 20 });
  const request = {
    emails: mail('ana'),
    role: 'WRITER' as const,
    options: { idempotencyKey: 'once', waitSeconds: 30 },
  };
  const results = await Promise.all(
    Array.from({ length: 20 }, (_, index) => replicas[index % 2].run(op.ReplaceRolesDocument, request)),
  );
  expect([...new Set(results.map(({ change }) => `${change.id} ${change.status}`))]).toEqual([
    expect.stringMatching(/SUCCEEDED$/),
  ]);
  expect([world.writes.length, (await replicas[0].run(op.ListChangesDocument, {})).totalCount]).toEqual([
    1, 1,
  ]);
});

it('two demotions on two replicas cannot go below minAdmins', async () => {
  const { world, replicas } = await twoReplicas({
    members: { ana: { role: 'admin' }, ben: { role: 'admin' } },
    policy: { minAdmins: 3 },
    latencyMs: 100,
  });
  const demote = (name: string, index: number) =>
    replicas[index].run(op.ReplaceRolesDocument, {
      emails: mail(name),
      role: 'READER',
      options: { waitSeconds: 30 },
    });
  const results = await Promise.all(['ana', 'ben'].map(demote));
  expect(
    results.map(({ change, userErrors }) => `${change.status} ${userErrors[0]?.code}`).toSorted(),
  ).toEqual(['REJECTED TOO_FEW_ADMINS', 'SUCCEEDED undefined']);
  expect(world.writes).toHaveLength(1);
});

it("one replica cancels another's change, and its own does not wait for the whole run", async () => {
  // Three batches: one request, then three at once, then the rest.
  const crowd = many(1200);
  const { world, replicas } = await twoReplicas({ members: crowd });
  const [first, third] = [world.holdWrite(), world.holdWrite({ skip: 2 })];
  const emails = mail(...Object.keys(crowd));
  const { id } = (await replicas[0].run(op.ReplaceRolesDocument, { ...long, emails })).change;
  await first.arrived;
  await replicas[1].run(op.ReplaceRolesDocument, {
    emails: mail('m1199'),
    role: 'NO_ACCESS',
    options: { waitSeconds: 0 },
  });
  await expect
    .poll(
      () =>
        runSql(
          world.env,
          "select 1 from pg_stat_activity where datname = current_database() and wait_event = 'advisory'",
        ),
      { timeout: 20_000 },
    )
    .toHaveLength(1);
  first.release();
  await third.arrived;
  await replicas[1].run(op.CancelDocument, { id });
  third.release();
  expect(await replicas[1].ended(id)).toMatchObject({ status: 'CANCELLED', counts: { updated: 1000 } });
  expect(world.instructions.map(({ value }) => value)).toEqual([
    'writer',
    'no_access',
    'writer',
    'writer',
    'writer',
  ]);
});

it('two replicas end temporary access once', async () => {
  const { world, replicas } = await twoReplicas({ members: { ana: {} }, latencyMs: 100 });
  const options = { revertAt: Date.now() + 4000 };
  const { id } = (
    await replicas[0].run(op.ReplaceRolesDocument, { emails: mail('ana'), role: 'WRITER', options })
  ).change;
  const { reverts } = await replicas[1].changeWhen(id, (change) => change.reverts.length > 0);
  await replicas[1].ended(reverts[0].id);
  expect((await replicas[0].run(op.ListChangesDocument, {})).totalCount).toBe(2);
  expect(world.instructions.map(({ value }) => value)).toEqual(['writer', 'reader']);
});

it("one replica's write shows at once in a list that another has a copy of", async () => {
  const { world, replicas } = await twoReplicas({ members: many(3, { role: 'writer' }) });
  const writers = async () =>
    (await replicas[0].data('{ members(match: { roles: [WRITER] }, maxAgeSeconds: 600) { totalCount } }'))
      .members.totalCount;
  await writers();
  world.member('m0').role = 'reader';
  expect(await writers()).toBe(3);
  await replicas[1].run(op.ReplaceRolesDocument, { emails: mail('m1'), role: 'READER' });
  expect(await writers()).toBe(1);
});
