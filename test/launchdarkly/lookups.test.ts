import { describe, expect, it, onTestFinished } from 'vitest';
import { LaunchDarkly } from '../../src/launchdarkly/LaunchDarkly.js';
import * as op from '../generated/graphql.js';
import { mail, many, memberOf } from '../kit/accounts.js';
import { TOKEN, World, type WorldOptions } from '../kit/World.js';
import { beforeEachPage, inOrder, isListRead, leave } from './shifts.js';

async function open(options: WorldOptions) {
  const world = await World.prepare(options);
  const { sandbox } = world;
  const launchDarkly = LaunchDarkly.connect({ origin: sandbox.url, token: TOKEN });
  onTestFinished(() => launchDarkly.close());
  /** The filter of each read since the last call. */
  const filters = () =>
    sandbox.requests
      .splice(0)
      .filter(isListRead)
      .map(({ query }) => query.filter ?? 'scan');
  return { world, sandbox, members: launchDarkly.members, filters };
}

const unknown = (count: number) => Array.from({ length: count }, (_, index) => `nobody${index}`);

it('a named member whom a scan lacks is asked for, and changed', async () => {
  const { api, sandbox } = await World.start({ members: many(1198) });
  const named = inOrder(sandbox).slice(900, 1150);
  // The rename hides the member from the second page, and the one who leaves hides that from the count.
  beforeEachPage(sandbox, (page) => {
    if (page !== 1) return;
    named[200].firstName = 'Aaron';
    leave(sandbox, 0);
  });
  const memberIDs = named.map(({ id }) => id);
  expect((await api.run(op.ReplaceRolesDocument, { memberIDs, role: 'WRITER' })).ok).toBe(true);
  expect(named.filter(({ role }) => role !== 'writer')).toEqual([]);
  expect(sandbox.requests.map(({ query }) => query.filter)).toContain(`id:${named[200].id}`);
});

describe('an index that was already read', () => {
  it('is believed for those it holds, and the rest are asked for', async () => {
    const { world, sandbox, members, filters } = await open({ members: many(1198) });
    const known = await members.scan();
    sandbox.account.members.push(memberOf('ana', 5000), memberOf('Ben', 5001));
    filters();
    const found = await members.find(world.ids('m1', 'ana'), mail('m2', 'ben'), known);
    expect([found.complete, found.byId.size]).toEqual([true, 1202]);
    expect(filters()).toEqual([`id:${world.member('ana').id}`, 'query:ben@example.com']);
  });

  it('settles who is absent if it came in one reply', async () => {
    const { members, filters } = await open({ members: many(10) });
    await members.find(['nobody'], mail('nobody'), await members.scan());
    expect(filters()).toEqual(['scan']);
  });

  it('is added to if it is only a part of the account', async () => {
    const { world, members, filters } = await open({ members: many(10) });
    const found = await members.find(world.ids('m1', 'm2'), [], await members.lookUp(world.ids('m1')));
    expect([found.complete, [...found.byId.keys()]]).toEqual([false, world.ids('m1', 'm2')]);
    expect(filters()).toEqual(world.ids('m1', 'm2').map((id) => `id:${id}`));
  });
});

it.each([
  [5000, 0, 4],
  [0, 5000, 4],
  [0, 500, 14],
])('%i unknown IDs and %i unknown addresses take %i requests', async (ids, emails, requests) => {
  const { members, filters } = await open({ members: many(1198) });
  expect((await members.find(unknown(ids), mail(...unknown(emails)))).complete).toBe(true);
  expect(filters()).toHaveLength(requests);
});

describe.each([true, false])('where the email filter ignores case: %s', (textFiltersIgnoreCase) => {
  const options = {
    members: { ana: {}, Ana: {}, dana: {}, ben: {}, 'c+d': {}, josé: {}, 'lee,jr': {} },
    switches: { textFiltersIgnoreCase },
  };

  it.each([[mail('ana')], [mail('ANA')], [mail('Ana', 'ben')]])(
    'both members with one address are found in one request for %j',
    async (emails) => {
      const { members, filters } = await open(options);
      const found = await members.find([], emails);
      expect(found.withEmail('aNa@example.com').map(({ email }) => email)).toEqual(mail('ana', 'Ana'));
      expect(filters()).toHaveLength(1);
    },
  );

  it('a direct look-up finds awkward addresses without a scan', async () => {
    const { world, members, filters } = await open(options);
    const found = await members.lookUp(world.ids('dana'), mail('BEN', 'c+d', 'JOSÉ', 'lee,jr', 'nobody'));
    expect(new Set(found.byId.keys())).toEqual(new Set(world.ids('dana', 'ben', 'c+d', 'josé', 'lee,jr')));
    expect(filters()).not.toContain('scan');
  });
});

it('a direct look-up uses filters even where a scan is cheaper, unless none can carry the value', async () => {
  const { sandbox, members, filters } = await open({ members: { ...many(197), odd: { email: 'ёж' } } });
  await members.scan();
  filters();
  expect((await members.lookUp(sandbox.account.members.map(({ id }) => id))).byId.size).toBe(200);
  expect(filters().map((filter) => filter.slice(0, 3))).toEqual(Array(4).fill('id:'));
  expect((await members.lookUp([], ['ёж'])).withEmail('ёж')).toHaveLength(1);
  expect(filters()).toEqual(['scan']);
});
