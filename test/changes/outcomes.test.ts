import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many, memberOf, roleId } from '../kit/accounts.js';
import { entryOf, outcomes, warnings } from '../kit/Client.js';
import { hurry } from '../kit/time.js';
import { isWrite, World } from '../kit/World.js';

describe('cases from public reports', () => {
  it('a role that the member holds by ID is UNCHANGED when assigned by key or by ID', async () => {
    const world = await World.start({ members: { ana: { customRoles: ['auditor'] } } });
    for (const name of ['auditor', roleId('auditor')]) {
      const { change } = await world.api.run(op.ReplaceCustomRolesDocument, {
        emails: mail('ana'),
        customRoles: [name],
      });
      expect(outcomes(change)).toEqual({ ana: 'UNCHANGED' });
    }
    expect(world.writes).toEqual([]);
  });

  it('a+b@example.com is found by email and by query', async () => {
    const world = await World.start({ members: { 'a+b': {}, ab: {} } });
    const [id] = world.ids('a+b');
    expect(await world.api.data('{ member(email: "a+b@example.com") { id } }')).toEqual({ member: { id } });
    expect(
      (await world.api.run(op.ListMembersDocument, { match: { query: 'a+b@example.com' } })).nodes,
    ).toMatchObject([{ id }]);
    const { change } = await world.api.run(op.ReplaceRolesDocument, { emails: mail('a+b'), role: 'WRITER' });
    expect(outcomes(change)).toEqual({ 'a+b': 'UPDATED' });
  });

  it('two spellings of one email are one member, even where the email filter minds case', async () => {
    const world = await World.start({
      members: { ana: { email: 'Ana@Example.com' } },
      switches: { textFiltersIgnoreCase: false },
    });
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: ['ANA@example.com', ' ana@example.com '],
      role: 'WRITER',
    });
    expect(change.counts).toMatchObject({ total: 1, updated: 1 });
    expect(world.instructions[0].memberIDs).toEqual(world.ids('ana'));
  });

  it.each([true, false])(
    'the last of 1,001 members is reached (totalCount given: %s)',
    async (totalCount) => {
      const world = await World.start({
        members: { ...many(998), zoe: { role: 'writer' } },
        switches: { totalCount },
      });
      const { change } = await world.api.run(op.ReplaceAllRolesDocument, {
        filter: { include: { roles: ['WRITER'] } },
        role: 'READER',
      });
      expect(outcomes(change)).toEqual({ zoe: 'UPDATED' });
      expect(world.access('zoe').role).toBe('READER');
    },
  );

  it('the owner in a list fails alone, with the reason, and is never sent', async () => {
    const world = await World.start({ members: { ana: {} } });
    const { ok, change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail('owner', 'ana'),
      role: 'WRITER',
    });
    expect([ok, change.status, outcomes(change)]).toEqual([
      false,
      'PARTIAL',
      { owner: 'FAILED', ana: 'UPDATED' },
    ]);
    expect(entryOf(change, 'owner').reason).toContain("account's owner");
    expect(world.instructions[0].memberIDs).toEqual(world.ids('ana'));
  });

  it('a 429 whose reset time is already past is retried', async () => {
    const world = await World.start({ members: { ana: {} } });
    const headers = { 'x-ratelimit-route-remaining': '0', 'x-ratelimit-reset': String(Date.now() - 5000) };
    world.sandbox.inject({ kind: 'status', status: 429, headers, when: isWrite });
    const { change } = await world.api.run(op.ReplaceRolesDocument, { emails: mail('ana'), role: 'WRITER' });
    expect(world.writes.map(({ status }) => status)).toEqual([429, 200]);
    expect(change.status).toBe('SUCCEEDED');
  });

  it('a team with 26 roles shows all of them', async () => {
    const world = await World.start();
    const keys = Array.from({ length: 26 }, (_, index) => `role-${index + 10}`);
    world.sandbox.account.roles.push(...keys.map((key) => ({ id: roleId(key), key, name: key })));
    world.sandbox.account.teams[0].customRoleKeys = keys;
    const { team } = await world.api.data('{ team(key: "web") { customRoles { key } } }');
    expect(team.customRoles.map(({ key }) => key)).toEqual(keys);
  });
});

describe('outcomes are observed', () => {
  it("a failure inside a 200 is reported in LaunchDarkly's words", async () => {
    const world = await World.start({ members: { ana: {}, ben: {} } });
    world.sandbox.inject({
      kind: 'hold',
      when: isWrite,
      afterSaving: false,
      until: () => void (world.member('ana').role = 'owner'),
    });
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail('ana', 'ben'),
      role: 'WRITER',
    });
    expect(outcomes(change)).toEqual({ ana: 'FAILED', ben: 'UPDATED' });
    expect(entryOf(change, 'ana').reason).toMatch(/owner/);
  });

  it('a 200 that changes nobody is not taken for success', async () => {
    const world = await World.start({ members: { ana: {} } });
    world.sandbox.inject({ kind: 'status', status: 200, body: {}, when: isWrite, times: Infinity });
    const { change } = await hurry(
      world,
      world.api.run(op.ReplaceRolesDocument, { emails: mail('ana'), role: 'WRITER' }),
    );
    expect([change.status, entryOf(change, 'ana').reason]).toEqual([
      'FAILED',
      expect.stringContaining('did not change'),
    ]);
  });

  it('a member who leaves just before the write does not fail the rest of the batch', async () => {
    const world = await World.start({
      members: { ana: {}, ben: {} },
      switches: { unknownMemberId: 'badRequest' },
    });
    world.sandbox.inject({
      kind: 'hold',
      when: isWrite,
      afterSaving: false,
      until: () => void world.sandbox.account.members.pop(),
    });
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail('ana', 'ben'),
      role: 'WRITER',
    });
    expect(outcomes(change)).toEqual({ ana: 'UPDATED', ben: 'SKIPPED' });
  });

  it('a role that the plan refuses fails everyone after a few requests, not one for each', async () => {
    const world = await World.start({ members: many(300), switches: { noAccessRole: false } });
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail(...Object.keys(many(300))),
      role: 'NO_ACCESS',
    });
    expect([change.status, change.counts.failed]).toEqual(['FAILED', 300]);
    expect(world.writes.length).toBeLessThan(15);
  });

  it.each([false, true])(
    'members whom replaceAll changed beyond the plan become entries (reply lost: %s)',
    async (lost) => {
      const world = await World.start({ members: { ana: {}, ben: { teamKeys: ['web'] } } });
      const leaveTeam = () => void (world.member('ben').teamKeys = []);
      world.sandbox.inject({
        kind: 'hold',
        when: ({ path }) => path.includes('/teams/'),
        afterSaving: false,
        until: leaveTeam,
      });
      if (lost) world.sandbox.inject({ kind: 'dropAfter', when: isWrite });
      const { change } = await world.api.run(op.ReplaceAllRolesDocument, {
        filter: { everyone: true, exclude: { teamKey: 'web' } },
        role: 'WRITER',
      });
      expect(entryOf(change, 'ben')).toMatchObject({
        outcome: 'UPDATED',
        before: { role: 'READER' },
        after: { role: 'WRITER' },
      });
      expect(warnings(change)).toEqual({ UNPLANNED_MEMBERS: 1 });
      expect(world.writes).toHaveLength(1);
    },
  );

  it('a member who joins just before replaceAll is reported with no earlier access', async () => {
    const world = await World.start({ members: { ana: {} } });
    world.sandbox.inject({
      kind: 'hold',
      when: isWrite,
      afterSaving: false,
      until: () => void world.sandbox.account.members.push(memberOf('new', 99)),
    });
    const { change } = await world.api.run(op.ReplaceAllRolesDocument, {
      filter: { everyone: true },
      role: 'WRITER',
    });
    expect(entryOf(change, 'new')).toMatchObject({
      outcome: 'UPDATED',
      before: null,
      after: { role: 'WRITER' },
    });
    expect(change.counts).toMatchObject({ total: 4, updated: 2 });
  });
});

describe('warnings name the side effects', () => {
  const members = {
    masked: { role: 'admin', customRoles: ['auditor'] },
    plain: {},
    teamed: { teamKeys: ['web'] },
  };
  const dry = { emails: mail('masked', 'plain', 'teamed'), options: { dryRun: true } };

  it('of setting a base role', async () => {
    const { api } = await World.start({ members });
    expect(warnings((await api.run(op.ReplaceRolesDocument, { ...dry, role: 'NO_ACCESS' })).change)).toEqual({
      CUSTOM_ROLES_REMOVED: 1,
      TEAM_ACCESS_REMAINS: 1,
    });
    expect(warnings((await api.run(op.ReplaceRolesDocument, { ...dry, role: 'ADMIN' })).change)).toEqual({
      CUSTOM_ROLES_REMOVED: 1,
      ADMIN_GRANTED: 3,
    });
  });

  it('of setting and clearing custom roles', async () => {
    const { api } = await World.start({ members, policy: { adminCustomRoles: ['superuser'] } });
    const warningsOf = async (customRoles: string[]) =>
      warnings((await api.run(op.ReplaceCustomRolesDocument, { ...dry, customRoles })).change);
    expect(await warningsOf([])).toEqual({ ADMIN_GRANTED: 1 });
    expect(await warningsOf(['support'])).toEqual({ BASE_ROLE_MASKED: 2 });
    expect(await warningsOf(['superuser'])).toEqual({ ADMIN_GRANTED: 3, BASE_ROLE_MASKED: 2 });
  });
});
