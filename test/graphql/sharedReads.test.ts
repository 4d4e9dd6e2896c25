import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import type { Client } from '../kit/Client.js';
import { SECOND } from '../kit/TestClock.js';
import { eventually, pass } from '../kit/time.js';
import { isRead, isWrite, KEYS, World } from '../kit/World.js';

async function writers({ api }: World, maxAgeSeconds = 0) {
  return (
    await api.data(
      `{ members(match: { roles: [WRITER] }, maxAgeSeconds: ${maxAgeSeconds}) { totalCount readAt } }`,
    )
  ).members;
}

it('those who come during a read never get it, and share the next', async () => {
  const world = await World.start({ members: many(3, { role: 'writer' }) });
  let release;
  const until = () => new Promise((resolve) => (release = resolve));
  world.sandbox.inject({ kind: 'hold', afterSaving: true, when: isRead, until });
  const first = writers(world);
  await expect.poll(() => release).toBeDefined();
  world.member('m0').role = 'reader';
  const alias = (name) => `${name}: members(match: { roles: [WRITER] }) { totalCount }`;
  const later = world.api.data(`{ ${['a', 'b', 'c'].map(alias).join(' ')} }`);
  await world.api.data('{ viewer { actor } }');
  release();
  expect([
    (await first).totalCount,
    ...Object.values(await later).map(({ totalCount }) => totalCount),
  ]).toEqual([3, 2, 2, 2]);
  expect(world.sandbox.requests).toHaveLength(2);
});

it('a copy serves until it is too old or Rolecall writes, and never serves a plan', async () => {
  const world = await World.start({ members: many(4, { role: 'writer' }) });
  const first = await writers(world, 30);
  world.member('m0').role = 'reader';
  expect([await writers(world, 30), world.sandbox.requests.length]).toEqual([first, 1]);
  const plan = await world.api.run(op.ReplaceAllRolesDocument, {
    filter: { include: { roles: ['WRITER'] } },
    role: 'READER',
    options: { dryRun: true },
  });
  expect(plan.change.counts.total).toBe(3);
  world.clock.advance(31 * SECOND);
  expect((await writers(world, 30)).totalCount).toBe(3);
  await world.api.run(op.ReplaceRolesDocument, { emails: mail('m1'), role: 'READER' });
  expect((await writers(world, 30)).totalCount).toBe(2);
});

it('one request cannot export a large change over and over', async () => {
  const world = await World.start({ members: many(2500) });
  const { change } = await world.api.run(op.ReplaceAllRolesDocument, {
    filter: { everyone: true },
    role: 'WRITER',
    options: { dryRun: true },
  });
  const aliases = Array.from({ length: 50 }, (_, index) => `a${index}: csv`).join(' ');
  const { errors } = await world.api.post(`{ change(id: "${change.id}") { ${aliases} } }`);
  expect(errors[0].extensions.code).toBe('LIMIT_EXCEEDED');
});

it('a copy serves only a query that needs no more of each member than it holds', async () => {
  const world = await World.start({
    members: { ana: { role: 'writer', roleAttributes: { env: ['test'] } } },
  });
  const list = async (field: string) =>
    (
      await world.api.data(
        `{ members(match: { roles: [WRITER] }, maxAgeSeconds: 60) { nodes { ${field} } } }`,
      )
    ).members.nodes;
  await list('email');
  expect(await list('roleAttributes { values }')).toEqual([{ roleAttributes: [{ values: ['test'] }] }]);
  await list('email');
  expect(world.sandbox.requests).toHaveLength(2);
});

it("an actor's searches queue up to a bound, and another actor's does not wait behind them all", async () => {
  const world = await World.start({ members: many(2) });
  const held = [];
  const until = () => new Promise((resolve) => held.push(resolve));
  world.sandbox.inject({ kind: 'hold', afterSaving: false, when: isRead, times: Infinity, until });
  const search = (api: Client, text: string) =>
    api.post(`{ members(match: { query: "${text}", roles: [WRITER] }) { totalCount } }`);
  // Four run and 50 wait.
  const flood = Array.from({ length: 55 }, (_, index) => search(world.api, `flood${index}`));
  expect((await Promise.race(flood)).errors).toMatchObject([
    { message: expect.stringContaining('maxAgeSeconds'), extensions: { code: 'RATE_LIMITED' } },
  ]);

  // The fields of one request start together, so by the time that its lookup arrives its search is in the queue.
  const other = world.api
    .as(KEYS.reader)
    .post('{ members(match: { query: "other", roles: [WRITER] }) { totalCount } member(id: "a") { id } }');
  await expect.poll(() => held.length).toBe(5);
  for (const [index, release] of held.slice(0, 2).entries()) {
    release();
    await expect.poll(() => held.length).toBe(6 + index);
  }
  expect(world.sandbox.requests.at(-1).query.filter).toBe('query:other');
  world.sandbox.clearFaults();
  for (const release of held) release();
  const answers = await Promise.all([...flood, other]);
  expect(answers.filter(({ errors }) => errors)).toHaveLength(1);
});

it('two kinds of query come to share one copy', async () => {
  const world = await World.start({ members: many(2) });
  for (const field of ['customRoles', 'roleAttributes', 'customRoles', 'roleAttributes']) {
    await world.api.data(
      `{ members(match: { pendingInvite: false }, maxAgeSeconds: 60) { nodes { ${field} { key } } } }`,
    );
  }
  expect(world.sandbox.requests).toHaveLength(2);
});

it('no copy is kept while a write whose reply was lost may yet land', async () => {
  const world = await World.start({ members: many(2) });
  world.sandbox.inject({ kind: 'landLate', afterMs: 20 * SECOND, when: isWrite });
  world.sandbox.inject({ kind: 'status', status: 400, when: isWrite, skip: 1, times: Infinity });
  const { change } = await world.api.run(op.ReplaceRolesDocument, {
    emails: mail('m0'),
    role: 'WRITER',
    options: { waitSeconds: 0 },
  });
  await expect.poll(() => world.writes.length).toBeGreaterThan(0);
  await world.api.data(`mutation { cancelChange(id: "${change.id}") { ok } }`);
  await pass(world, 3 * SECOND);
  await world.api.ended(change.id);
  await pass(world, 3 * SECOND);
  expect((await writers(world, 3600)).totalCount).toBe(0);
  await eventually(world, () => expect(world.access('m0').role).toBe('WRITER'));
  expect((await writers(world, 3600)).totalCount).toBe(1);
});

it("teams' members come from one shared read of the account", async () => {
  const world = await World.start({ members: many(3, { teamKeys: ['web'] }) });
  const teams = 'teams { nodes { members { totalCount } } }';
  await world.api.data('{ membersCsv }');
  world.sandbox.requests.length = 0;
  let release;
  const until = () => new Promise((resolve) => (release = resolve));
  const isScan = ({ path }) => path.endsWith('/members');
  world.sandbox.inject({ kind: 'hold', afterSaving: true, when: isScan, until });
  const first = writers(world);
  await expect.poll(() => release).toBeDefined();
  const later = Array.from({ length: 10 }, () => world.api.data(`{ ${teams} }`));
  await expect
    .poll(() => world.sandbox.requests.filter(({ status }) => status === 200).length)
    .toBeGreaterThanOrEqual(10);
  await world.api.data('{ teams { totalCount } }');
  expect(world.sandbox.requests.filter(isScan)).toHaveLength(1);
  release();
  await Promise.all([first, ...later]);
  expect(world.sandbox.requests.filter(isScan).length).toBeLessThanOrEqual(3);
});

it("an actor who shares a search with a flood gets neither the flood's place nor its refusal", async () => {
  const world = await World.start({ members: many(2) });
  const held = [];
  const until = () => new Promise((resolve) => held.push(resolve));
  world.sandbox.inject({ kind: 'hold', afterSaving: false, when: isRead, times: Infinity, until });
  const field = (text: string) => `members(match: { query: "${text}", roles: [WRITER] }) { totalCount }`;
  const aliases = (from: number) =>
    Array.from({ length: 27 }, (_, index) => `a${index}: ${field(`f${from + index}`)}`).join(' ');
  // Each lookup shows that its request's searches are in the queue. Four run, and the last of 50 others is f53.
  const flood = [];
  for (const [index, from] of [0, 27].entries()) {
    flood.push(world.api.post(`{ ${aliases(from)} member(id: "a") { id } }`));
    await expect.poll(() => held.length).toBe(5 + index);
  }
  expect((await world.api.post(`{ ${field('other')} }`)).errors[0].extensions.code).toBe('RATE_LIMITED');
  const other = world.api.as(KEYS.reader).post(`{ ${field('f53')} member(id: "a") { id } }`);
  await expect.poll(() => held.length).toBe(7);
  const isSearch = ({ query }) => query.filter.startsWith('query:');
  for (const [index, request] of world.sandbox.requests.filter(isSearch).slice(0, 2).entries()) {
    held[world.sandbox.requests.indexOf(request)]();
    await expect.poll(() => held.length).toBe(8 + index);
  }
  expect(world.sandbox.requests.at(-1).query.filter).toBe('query:f53');
  world.sandbox.clearFaults();
  for (const release of held) release();
  expect((await Promise.all([...flood, other])).filter(({ errors }) => errors)).toEqual([]);
  expect(world.sandbox.requests.filter(isSearch)).toHaveLength(54);
});

it('whoCan tells the age of the copy that it used', async () => {
  const world = await World.start({ members: many(2) });
  const query =
    '{ whoCan(action: "updateOn", resource: "proj/web:env/test:flag/a", maxAgeSeconds: 60) { readAt } }';
  const first = await world.api.data(query);
  world.clock.advance(30 * SECOND);
  expect(await world.api.data(query)).toEqual(first);
  world.clock.advance(31 * SECOND);
  expect(Date.parse((await world.api.data(query)).whoCan.readAt)).toBeGreaterThan(
    Date.parse(first.whoCan.readAt) + 60 * SECOND,
  );
});
