import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { entryOf, outcomes } from '../kit/Client.js';
import { approve, changesTo, deleteRole, expiryOf, forHours, rolesOf } from '../kit/temporary.js';
import { HOUR } from '../kit/TestClock.js';
import { elapse } from '../kit/time.js';
import { World } from '../kit/World.js';

describe('a custom role that is deleted and made again under its key is another role', () => {
  function remake(world: World, key: string) {
    deleteRole(world, key);
    world.sandbox.account.roles.push({ id: 'f'.repeat(24), key, name: 'Something else' });
  }

  it.each([
    ['an add', (ana) => ana.add('editor')],
    ['a base role with custom roles', (ana) => ana.setAccess({ role: 'WRITER', customRoles: ['editor'] })],
  ])('%s that was held before that fails', async (_name, ask) => {
    const world = await World.start({ members: { ana: {} }, policy: { requireApproval: { above: 0 } } });
    const held = await ask(changesTo(world, 'ana'));
    remake(world, 'editor');
    await world.restart();
    const change = await approve(world, held);
    expect([change.status, rolesOf(world, 'ana')]).toEqual(['FAILED', 'READER']);
    expect(entryOf(change, 'ana')).toMatchObject({
      outcome: 'FAILED',
      reason: expect.stringContaining('editor'),
    });
  });

  it('a new change gives the new role, though the old one was looked up a moment ago', async () => {
    const world = await World.start({ members: { ana: {} } });
    await changesTo(world, 'ana').add('editor', { dryRun: true });
    remake(world, 'editor');
    const { change } = await changesTo(world, 'ana').add('editor');
    expect([change.status, world.member('ana').customRoleIds]).toEqual(['SUCCEEDED', ['f'.repeat(24)]]);
  });

  it('a revert does not give it in place of the old one', async () => {
    const world = await World.start({ members: { ana: { customRoles: ['auditor', 'editor'] } } });
    const { change } = await changesTo(world, 'ana').remove('editor');
    remake(world, 'editor');
    const revert = await world.api.run(op.RevertDocument, { id: change.id });
    expect([outcomes(revert.change), rolesOf(world, 'ana')]).toEqual([{ ana: 'FAILED' }, 'READER auditor']);
  });

  it('nor does an expiry', async () => {
    const world = await World.start({ members: { ana: { customRoles: ['auditor', 'editor'] } } });
    const { change } = await changesTo(world, 'ana').setRole('ADMIN', forHours(world, 1));
    remake(world, 'editor');
    await elapse(world, HOUR);
    expect([(await expiryOf(world, change.id)).status, rolesOf(world, 'ana')]).toEqual([
      'PARTIAL',
      'READER auditor',
    ]);
  });
});

describe('a protected email', () => {
  async function renamed() {
    const world = await World.start({
      members: { ana: {}, ben: {} },
      policy: { protectedMembers: ['Ana@example.com'] },
    });
    world.member('ana').email = 'anna@example.com';
    return world;
  }

  it('stays pinned to its member through a rename and a restart', async () => {
    const world = await renamed();
    for (const role of ['WRITER', 'NO_ACCESS'] as const) {
      const named = await changesTo(world, 'anna').setRole(role);
      const swept = await world.api.run(op.ReplaceAllRolesDocument, { filter: { everyone: true }, role });
      expect([outcomes(named.change).anna, outcomes(swept.change).anna]).toEqual(['FAILED', 'SKIPPED']);
      expect([rolesOf(world, 'anna'), rolesOf(world, 'ben')]).toEqual(['READER', role]);
      await world.restart();
    }
  });

  it('also protects whoever has the address now', async () => {
    const world = await renamed();
    world.member('ben').email = 'ana@example.com';
    await world.restart();
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail('ana', 'anna'),
      role: 'WRITER',
    });
    expect([outcomes(change), world.writes]).toEqual([{ ana: 'FAILED', anna: 'FAILED' }, []]);
  });

  it('lets go of its member once it leaves the policy', async () => {
    const world = await renamed();
    await world.restart({ ROLECALL_POLICY: undefined });
    expect(outcomes((await changesTo(world, 'anna').setRole('WRITER')).change)).toEqual({ anna: 'UPDATED' });
  });
});

describe('an address that fits two members', () => {
  const members = { ana: {}, twin: { email: 'ANA@example.com' } };

  it('is an error in every mutation that names it, even with skipUnknownMembers', async () => {
    const world = await World.start({ members });
    const ana = changesTo(world, 'ana');
    for (const options of [{}, { skipUnknownMembers: true }]) {
      for (const result of [
        await ana.setRole('WRITER', options),
        await ana.add('editor', options),
        await ana.setAccess({ role: 'WRITER' }, options),
        await ana.importRow('writer', '', options),
      ]) {
        expect(result).toMatchObject({
          change: null,
          userErrors: [{ code: 'INVALID_INPUT', message: expect.stringContaining('ana@example.com') }],
        });
      }
    }
    expect(world.writes).toEqual([]);
  });

  it('is an error in the member query', async () => {
    const { api } = await World.start({ members });
    const { errors } = await api.post('{ member(email: "ana@example.com") { id } }');
    expect(errors).toMatchObject([{ message: expect.stringContaining('ana@example.com') }]);
  });

  it('leaves each of them to be changed by ID', async () => {
    const world = await World.start({ members });
    const [, , ana, twin] = world.sandbox.account.members;
    await world.api.run(op.ReplaceRolesDocument, { memberIDs: [twin.id], role: 'WRITER' });
    expect([ana.role, twin.role]).toEqual(['reader', 'writer']);
  });
});
