import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, type MemberSpec } from '../kit/accounts.js';
import { outcomes, warnings } from '../kit/Client.js';
import { editOutside } from '../kit/requests.js';
import { changesTo, expiryOf, forHours, gauge, rolesOf, timers } from '../kit/temporary.js';
import { HOUR, SECOND } from '../kit/TestClock.js';
import { elapse } from '../kit/time.js';
import { World } from '../kit/World.js';

async function begin(spec: MemberSpec) {
  const world = await World.start({ members: { ana: spec, ben: {} } });
  return {
    world,
    ana: changesTo(world, 'ana'),
    hours: (count: number) => forHours(world, count),
    revert: ({ change }, options?) => world.api.run(op.RevertDocument, { id: change.id, options }),
    /** Her roles after each of the next hours. */
    hourly: async (count: number) => {
      const seen = [];
      while (seen.length < count) {
        await elapse(world, HOUR);
        seen.push(rolesOf(world, 'ana'));
      }
      return seen;
    },
  };
}

describe('an end leaves the access that the member would have had without the change', () => {
  it('when a custom role outlasts the admin role under it', async () => {
    const { world, ana, hours, hourly } = await begin({ role: 'writer' });
    await ana.setRole('ADMIN', hours(1));
    await ana.add('editor', hours(2));
    expect(await hourly(2)).toEqual(['WRITER editor', 'WRITER']);
    expect(await gauge(world.api, 'failed')).toBe(0);
  });

  it('when the later change ends first', async () => {
    const { ana, hours, hourly } = await begin({ customRoles: ['auditor'] });
    await ana.setRole('WRITER', hours(2));
    await ana.setRole('ADMIN', hours(1));
    expect(await hourly(2)).toEqual(['WRITER', 'READER auditor']);
  });

  it('when a standing lock-out that changed nothing follows a temporary one', async () => {
    const { ana, hours, hourly } = await begin({ role: 'admin' });
    await ana.setRole('NO_ACCESS', hours(1));
    expect(outcomes((await ana.setRole('NO_ACCESS')).change)).toEqual({ ana: 'UNCHANGED' });
    expect(await hourly(1)).toEqual(['NO_ACCESS']);
  });

  it('when that lock-out comes from a filter over everyone', async () => {
    const { world, ana, hours, hourly } = await begin({ role: 'admin' });
    await ana.setRole('NO_ACCESS', hours(1));
    await world.api.run(op.ReplaceAllRolesDocument, { filter: { everyone: true }, role: 'NO_ACCESS' });
    expect(await hourly(1)).toEqual(['NO_ACCESS']);
  });

  it('when a plan that would have extended it is never run', async () => {
    const { ana, hours, hourly } = await begin({});
    await ana.add('editor', hours(1));
    await ana.add('editor', { dryRun: true });
    await ana.add('editor', { expectedCount: 7 });
    expect(await hourly(1)).toEqual(['READER']);
  });

  it('on a plan below Enterprise, where nobody holds the role to give back', async () => {
    const { world, ana, hours, hourly } = await begin({ customRoles: ['auditor'] });
    world.sandbox.switches.enterprise = false;
    await ana.setRole('WRITER', hours(1));
    await world.restart();
    expect(await hourly(1)).toEqual(['READER auditor']);
  });
});

describe('an edit made in LaunchDarkly is a standing step', () => {
  it.each([
    ['a new base role stays', { role: 'ADMIN' }, 'ADMIN'],
    ['a lock-out stays, and no custom role comes back over it', { role: 'NO_ACCESS' }, 'NO_ACCESS'],
    ['an added role stays, and the grant still ends', { customRoles: ['support'] }, 'READER auditor support'],
  ])('%s', async (_name, edit, expected) => {
    const { world, ana, hours, hourly } = await begin({ customRoles: ['auditor'] });
    const { change } = await ana.setRole('WRITER', hours(1));
    editOutside(world, 'ana', edit);
    expect(await hourly(1)).toEqual([expected]);
    expect((await expiryOf(world, change.id)).status).toBe('SUCCEEDED');
  });

  it('a new attribute value stays, and the temporary one beside it ends', async () => {
    const { world, ana, hours, hourly } = await begin({ roleAttributes: { env: ['test'] } });
    await ana.setEnvironments(['live', 'test'], hours(1));
    world.member('ana').roleAttributes.env.push('staging');
    await hourly(1);
    expect(world.access('ana').roleAttributes).toEqual([{ key: 'env', values: ['staging', 'test'] }]);
  });
});

describe('repeating is not extending', () => {
  it.each([
    ['a list replacement', (ana) => ana.setList(['editor', 'support']), 'WRITER support'],
    [
      'setMembersAccess',
      (ana) => ana.setAccess({ role: 'ADMIN', customRoles: ['editor', 'support'] }),
      'WRITER support',
    ],
    ['an import', (ana) => ana.importRow('admin', 'editor;support'), 'WRITER support'],
    ['an import that changes nothing', (ana) => ana.importRow('admin', 'editor'), 'WRITER'],
  ])('%s leaves the end of what a timer gave as it is', async (_name, repeat, expected) => {
    const { ana, hours, hourly } = await begin({ role: 'writer' });
    await ana.setAccess({ role: 'ADMIN', customRoles: ['editor'] }, hours(1));
    const warned = warnings((await repeat(ana)).change);
    expect([warned.EXPIRY_PENDING, warned.TEMPORARY_ACCESS_EXTENDED]).toEqual([1, undefined]);
    expect(await hourly(1)).toEqual([expected]);
  });

  it.each([
    ['a list replacement', (ana) => ana.setList(['auditor']), 'WRITER auditor'],
    ['setMembersAccess', (ana) => ana.setAccess({ role: 'READER' }), 'READER auditor editor'],
    ['an import', (ana) => ana.importRow('reader', 'auditor'), 'READER auditor'],
  ])('%s that repeats what a timer took makes that standing', async (_name, repeat, expected) => {
    const { ana, hours, hourly } = await begin({ role: 'writer', customRoles: ['auditor', 'editor'] });
    await ana.setAccess({ role: 'READER', customRoles: ['auditor'] }, hours(1));
    await repeat(ana);
    expect(await hourly(1)).toEqual([expected]);
  });

  it('nor does an attribute value that is written back outlive its timer', async () => {
    const { world, ana, hours, hourly } = await begin({ roleAttributes: { env: ['test'] } });
    await ana.setEnvironments(['live', 'test'], hours(1));
    await ana.setEnvironments(['live', 'staging']);
    await hourly(1);
    expect(world.access('ana').roleAttributes).toEqual([{ key: 'env', values: ['staging'] }]);
  });

  it.each([
    ['an add', (ana, options?) => ana.add('editor', options), 'READER editor'],
    ['a base role', (ana, options?) => ana.setRole('WRITER', options), 'WRITER'],
  ])(
    '%s that names the grant extends it, for a time or for good, and says so',
    async (_name, grant, held) => {
      const { ana, hours, hourly } = await begin({});
      const extended = async (options?) =>
        warnings((await grant(ana, options)).change).TEMPORARY_ACCESS_EXTENDED;
      expect([await extended(hours(1)), await extended(hours(2)), await extended(hours(0.5))]).toEqual([
        undefined,
        1,
        undefined,
      ]);
      expect(await hourly(2)).toEqual([held, 'READER']);

      expect([await extended(hours(1)), await extended({ dryRun: true }), await extended()]).toEqual([
        undefined,
        1,
        1,
      ]);
      expect(await hourly(1)).toEqual([held]);
    },
  );
});

describe('EXPIRY_PENDING', () => {
  it('counts the members whose earlier change has yet to end', async () => {
    const { world, ana, hours, hourly } = await begin({});
    const { change } = await ana.setRole('WRITER', hours(1));
    const later = async () => {
      const request = { emails: mail('ana', 'ben'), customRoles: ['editor'], options: { dryRun: true } };
      return warnings((await world.api.run(op.AddRolesDocument, request)).change).EXPIRY_PENDING;
    };
    expect(await later()).toBe(1);
    await hourly(1);
    expect([warnings(await expiryOf(world, change.id)).EXPIRY_PENDING, await later()]).toEqual([
      undefined,
      undefined,
    ]);
  });

  it('does not say the same of an end that will change the member and of one that is overruled', async () => {
    const { ana, hours } = await begin({});
    await ana.setRole('WRITER', hours(1));
    const said = ({ change }) => change.warnings.find(({ code }) => code === 'EXPIRY_PENDING')?.message;
    const willChange = said(await ana.add('editor', { dryRun: true }));
    expect(willChange).toBeDefined();
    expect(said(await ana.setRole('NO_ACCESS', { dryRun: true }))).not.toBe(willChange);
  });
});

describe('a revert by hand', () => {
  it('ends the timer, so that no expiry is made and a later grant stays', async () => {
    const { world, ana, hours, hourly, revert } = await begin({});
    const grant = await ana.add('editor', hours(1));
    await revert(grant, { dryRun: true });
    expect(await timers(world.api)).toHaveLength(1);
    await revert(grant);
    expect([rolesOf(world, 'ana'), await timers(world.api)]).toEqual(['READER', []]);
    editOutside(world, 'ana', { customRoles: ['editor'] });
    expect(await hourly(1)).toEqual(['READER editor']);
    const { reverts } = await world.api.run(op.GetChangeDocument, { id: grant.change.id });
    expect(reverts.map(({ actor }) => actor)).toEqual(['key:portal', 'key:portal']);
  });

  it('leaves the timer of a member whom it could not restore', async () => {
    const { world, ana, hours, hourly, revert } = await begin({});
    const grant = await ana.setRole('WRITER', hours(1));
    world.sandbox.inject({ kind: 'status', status: 401, when: ({ method }) => method === 'PATCH' });
    expect(outcomes((await revert(grant)).change)).toEqual({ ana: 'FAILED' });
    expect(await timers(world.api)).toHaveLength(1);
    expect(await hourly(1)).toEqual(['READER']);
  });

  it('of a standing change under a timer gives the grant back with its end', async () => {
    const { world, ana, hours, hourly, revert } = await begin({ role: 'writer' });
    await ana.setRole('ADMIN', hours(1));
    await revert(await ana.setRole('READER'));
    expect([rolesOf(world, 'ana'), await hourly(1)]).toEqual(['ADMIN', ['WRITER']]);
  });

  it('of a standing change never gives back what a timer that has ended gave', async () => {
    const { world, ana, hours, hourly, revert } = await begin({ role: 'writer' });
    await ana.setAccess({ role: 'ADMIN', customRoles: ['editor', 'support'] }, hours(1));
    const removal = await ana.remove('editor');
    const demotion = await ana.setRole('READER');
    await hourly(1);
    for (const change of [demotion, removal]) {
      await revert(change);
      expect(['READER', 'WRITER']).toContain(rolesOf(world, 'ana'));
    }
  });

  it('of a temporary change that has ended changes nothing', async () => {
    const { world, ana, hours, hourly, revert } = await begin({});
    const grant = await ana.add('editor', hours(1));
    await hourly(1);
    await ana.add('editor');
    const { change } = await revert(grant);
    expect([change.counts.updated, rolesOf(world, 'ana')]).toEqual([0, 'READER editor']);
  });
});

it('a lock-out soon after two ends is not taken for a late write of theirs', async () => {
  const world = await World.start({ members: { ana: { role: 'no_access', customRoles: ['support'] } } });
  const ana = changesTo(world, 'ana');
  const until = forHours(world, 1);
  await ana.setRole('NO_ACCESS', until);
  await ana.setRole('WRITER', until);
  await elapse(world, HOUR);
  await elapse(world, 11 * SECOND);
  await ana.lockOut(forHours(world, 1));
  await elapse(world, SECOND);
  const { nodes } = await world.api.run(op.ListChangesDocument, {});
  expect(nodes.filter(({ actor }) => actor === 'rolecall:expiry')).toHaveLength(2);
  await elapse(world, HOUR);
  expect(rolesOf(world, 'ana')).toBe('NO_ACCESS support');
});
