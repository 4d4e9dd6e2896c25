import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { entryOf, outcomes, warnings } from '../kit/Client.js';
import { editOutside } from '../kit/requests.js';
import { approve, changesTo, deleteRole, expiryOf, forHours, gauge, rolesOf } from '../kit/temporary.js';
import { HOUR, MINUTE } from '../kit/TestClock.js';
import { elapse, eventually, settled } from '../kit/time.js';
import { isWrite, KEYS, World } from '../kit/World.js';

const APPROVAL = { requireApproval: { adminGrants: true }, adminCustomRoles: ['superuser'] };
const codes = ({ userErrors }) => userErrors.map(({ code }) => code);

describe('approval judges the timeline', () => {
  it('an author who covers an approved admin grant with a longer, lesser one does not get admin back', async () => {
    const world = await World.start({ members: { ana: { role: 'writer' } }, policy: APPROVAL });
    const ana = changesTo(world, 'ana');
    await approve(world, await ana.setRole('ADMIN', forHours(world, 1)));
    expect((await ana.setRole('WRITER', forHours(world, 2))).change.status).toBe('SUCCEEDED');
    for (let hour = 0; hour < 2; hour++) {
      await elapse(world, HOUR);
      expect(rolesOf(world, 'ana')).toBe('WRITER');
    }
  });

  it.each([
    [true, 'READER superuser'],
    [false, 'READER'],
  ])(
    'a short grant that is made again for an hour is held like a new one (approved: %s)',
    async (approved, held) => {
      const world = await World.start({ members: { ana: {} }, policy: APPROVAL });
      const ana = changesTo(world, 'ana');
      await approve(world, await ana.add('superuser', { durationMinutes: 5 }));
      const longer = await ana.add('superuser', forHours(world, 1));
      expect([longer.change.status, warnings(longer.change).TEMPORARY_ACCESS_EXTENDED]).toEqual([
        'AWAITING_APPROVAL',
        1,
      ]);
      if (approved) await approve(world, longer);
      await elapse(world, 30 * MINUTE);
      expect(rolesOf(world, 'ana')).toBe(held);
      await elapse(world, 30 * MINUTE);
      expect(rolesOf(world, 'ana')).toBe('READER');
    },
  );

  it('an extension that is approved after the first grant has ended grants it again', async () => {
    const world = await World.start({ members: { ana: {} }, policy: APPROVAL });
    const ana = changesTo(world, 'ana');
    await approve(world, await ana.add('superuser', forHours(world, 1)));
    const longer = await ana.add('superuser', forHours(world, 2));
    await elapse(world, HOUR);
    expect(outcomes(await approve(world, longer))).toEqual({ ana: 'UPDATED' });
    expect(rolesOf(world, 'ana')).toBe('READER superuser');
    await elapse(world, HOUR);
    expect(rolesOf(world, 'ana')).toBe('READER');
  });

  it('an old plan that changed nothing cannot be applied so as to make a grant last', async () => {
    const world = await World.start({ members: { ana: { role: 'admin' } }, policy: APPROVAL });
    const ana = changesTo(world, 'ana');
    const plan = await ana.setRole('ADMIN', { dryRun: true });
    await ana.setRole('READER');
    await approve(world, await ana.setRole('ADMIN', forHours(world, 1)));
    await world.api.run(op.ApplyDocument, { id: plan.change.id });
    await elapse(world, HOUR);
    expect(rolesOf(world, 'ana')).toBe('READER');
  });

  it('a removal is held if it would unmask an admin once a timer ends', async () => {
    const world = await World.start({
      members: { ana: { role: 'admin', customRoles: ['auditor'] } },
      policy: APPROVAL,
    });
    const ana = changesTo(world, 'ana');
    await ana.add('support', forHours(world, 1));
    const removal = await ana.remove('auditor');
    expect([removal.change.status, warnings(removal.change).ADMIN_GRANTED]).toEqual(['AWAITING_APPROVAL', 1]);
    await approve(world, removal);
    await elapse(world, HOUR);
    expect([rolesOf(world, 'ana'), await gauge(world.api, 'failed')]).toEqual(['ADMIN', 0]);
  });

  it('needsApproval tells of a plan whether it would be held, and appliedBy who applied it', async () => {
    const world = await World.start({ members: { ana: {} }, policy: APPROVAL });
    const ana = changesTo(world, 'ana');
    const facts = async ({ change: { id } }) =>
      (await world.api.data('query ($id: ID!) { change(id: $id) { needsApproval appliedBy } }', { id }))
        .change;
    const apply = ({ change }) => world.api.as(KEYS.other).run(op.ApplyDocument, { id: change.id });

    const small = await ana.setRole('WRITER', { dryRun: true });
    expect(await facts(small)).toEqual({ needsApproval: false, appliedBy: null });
    expect((await facts(await apply(small))).appliedBy).toBe('key:other');

    const large = await ana.setRole('ADMIN', { ...forHours(world, 1), dryRun: true });
    expect(await facts(large)).toEqual({ needsApproval: true, appliedBy: null });
    await approve(world, await apply(large));
    expect((await facts(large)).appliedBy).toBe('key:other');

    expect((await facts(await ana.setRole('ADMIN', { dryRun: true }))).needsApproval).toBe(true);
    expect((await facts(await ana.setAccess({ role: 'ADMIN' }, { dryRun: true }))).needsApproval).toBe(false);
  });
});

describe('limits judge the timeline', () => {
  const actors = { 'key:other': { roles: ['READER'], customRoles: ['auditor', 'support'] } };

  it('an actor cannot extend what it could not grant', async () => {
    const world = await World.start({ members: { ana: {} }, policy: { actors } });
    await changesTo(world, 'ana').add('editor', forHours(world, 1));
    for (const options of [forHours(world, 2), undefined]) {
      expect(codes(await changesTo(world, 'ana', KEYS.other).add('editor', options))).toEqual([
        'NOT_ALLOWED',
      ]);
    }
    await elapse(world, HOUR);
    expect(rolesOf(world, 'ana')).toBe('READER');
  });

  it('nor make standing the loss of a role that it could not take away', async () => {
    const world = await World.start({
      members: { ana: { customRoles: ['auditor', 'editor'] } },
      policy: { actors },
    });
    await changesTo(world, 'ana').remove('editor', forHours(world, 1));
    expect(codes(await changesTo(world, 'ana', KEYS.other).remove('editor'))).toEqual(['NOT_ALLOWED']);
  });

  it('nor unmask, by way of an end, a base role that it could not grant', async () => {
    const world = await World.start({
      members: { ana: { role: 'writer', customRoles: ['auditor'] } },
      policy: { actors },
    });
    const ana = changesTo(world, 'ana', KEYS.other);
    expect((await ana.add('support', forHours(world, 1))).ok).toBe(true);
    expect(codes(await ana.remove('auditor'))).toEqual(['NOT_ALLOWED']);
  });

  describe('an end that no guard has judged gives less access', () => {
    async function expectCut(world: World, { change }) {
      await elapse(world, HOUR);
      const expiry = await expiryOf(world, change.id);
      expect([expiry.status, entryOf(expiry, 'ana').reason]).toEqual([
        'PARTIAL',
        expect.stringMatching(/\w/),
      ]);
      expect([await gauge(world.api, 'overdue'), await gauge(world.api, 'failed')]).toEqual([0, 1]);
    }

    it.each([
      ['an admin role', 'admin', KEYS.portal],
      ["a role beyond its author's limits", 'writer', KEYS.other],
    ])('when an outside edit means that it would unmask %s', async (_name, role, key) => {
      const world = await World.start({
        members: { ana: { role, customRoles: ['auditor'] } },
        policy: { actors },
      });
      const grant = await changesTo(world, 'ana', key).add('support', forHours(world, 1));
      editOutside(world, 'ana', { customRoles: ['support'] });
      await expectCut(world, grant);
      expect(rolesOf(world, 'ana')).toBe('NO_ACCESS');
    });

    it('when the role that masked an admin has been deleted', async () => {
      const world = await World.start({ members: { ana: { role: 'admin', customRoles: ['auditor'] } } });
      const grant = await changesTo(world, 'ana').setRole('WRITER', forHours(world, 1));
      deleteRole(world, 'auditor');
      await expectCut(world, grant);
      expect(rolesOf(world, 'ana')).toBe('NO_ACCESS');
    });

    it("when it would widen the attributes of a role beyond its author's limits", async () => {
      const ana = { customRoles: ['support'], roleAttributes: { env: ['live', 'test'] } };
      const world = await World.start({ members: { ana }, policy: { actors } });
      const swap = await changesTo(world, 'ana', KEYS.other).setEnvironments(
        ['staging', 'test'],
        forHours(world, 1),
      );
      editOutside(world, 'ana', { customRoles: ['superuser', 'support'] });
      await expectCut(world, swap);
      expect(world.access('ana').roleAttributes).toEqual([{ key: 'env', values: ['test'] }]);
    });
  });
});

describe('an actor with maxDurationHours', () => {
  const policy = { actors: { 'key:other': { maxDurationHours: 2 } } };

  it('may grant only temporary access, up to that long', async () => {
    const world = await World.start({ members: { ana: {} }, policy });
    const ana = changesTo(world, 'ana', KEYS.other);
    for (const options of [undefined, { durationMinutes: 121 }, forHours(world, 2.1)]) {
      for (const refused of [
        await ana.add('editor', options),
        await ana.setRole('WRITER', options),
        await ana.importRow('writer', '', options),
        await ana.setEnvironments(['live'], options),
      ]) {
        expect(codes(refused)).toEqual(['NOT_ALLOWED']);
      }
    }
    expect(world.writes).toEqual([]);
    await ana.setRole('WRITER', { durationMinutes: 120 });
    await ana.add('editor', forHours(world, 2));
    expect(rolesOf(world, 'ana')).toBe('WRITER editor');
    expect(codes(await ana.add('editor'))).toEqual(['NOT_ALLOWED']);
  });

  it('may take access away for good, but not so as to unmask a base role, nor revert that', async () => {
    const members = { ana: { role: 'writer', customRoles: ['auditor', 'editor'] }, ben: { role: 'writer' } };
    const world = await World.start({ members, policy });
    const [ana, ben] = ['ana', 'ben'].map((name) => changesTo(world, name, KEYS.other));
    const { change } = await ana.remove('editor');
    expect([rolesOf(world, 'ana'), codes(await ana.remove('auditor'))]).toEqual([
      'WRITER auditor',
      ['NOT_ALLOWED'],
    ]);
    expect(codes(await world.api.as(KEYS.other).run(op.RevertDocument, { id: change.id }))).toEqual([
      'NOT_ALLOWED',
    ]);
    await ana.setRole('NO_ACCESS');
    await ben.setRole('READER');
    expect([rolesOf(world, 'ana'), rolesOf(world, 'ben')]).toEqual(['NO_ACCESS', 'READER']);
  });

  it("may not apply someone else's standing grant", async () => {
    const world = await World.start({ members: { ana: {} }, policy });
    const { change } = await changesTo(world, 'ana').add('editor', { dryRun: true });
    const result = await world.api.as(KEYS.other).run(op.ApplyDocument, { id: change.id });
    expect([codes(result), world.writes]).toEqual([['NOT_ALLOWED'], []]);
  });
});

describe('minAdmins', () => {
  const members = { boss: { role: 'admin' }, ana: {} };

  it('counts no temporary admin as a replacement', async () => {
    const world = await World.start({ members, policy: { minAdmins: 3 } });
    const [ana, boss] = ['ana', 'boss'].map((name) => changesTo(world, name));
    await ana.setRole('ADMIN', forHours(world, 1));
    expect(codes(await boss.setRole('READER'))).toEqual(['TOO_FEW_ADMINS']);
    await ana.setRole('ADMIN');
    expect((await boss.setRole('READER')).change.status).toBe('SUCCEEDED');
  });

  it('keeps no temporary admin in place', async () => {
    const world = await World.start({ members, policy: { minAdmins: 3 } });
    const { change } = await changesTo(world, 'ana').setRole('ADMIN', forHours(world, 1));
    editOutside(world, 'boss', { role: 'READER' });
    await elapse(world, HOUR);
    expect([(await expiryOf(world, change.id)).status, rolesOf(world, 'ana')]).toEqual([
      'SUCCEEDED',
      'READER',
    ]);
  });

  it('holds when a swap of admins waits on a 429 while another change demotes a third', async () => {
    const world = await World.start({
      members: { ...members, chief: { role: 'admin' } },
      policy: { minAdmins: 4 },
    });
    const [boss] = world.ids('boss');
    world.sandbox.inject({
      kind: 'status',
      status: 429,
      headers: { 'retry-after': '0' },
      when: (request) => isWrite(request) && JSON.stringify(request.body).includes(boss),
      times: Infinity,
    });
    const swap = await world.api.run(op.SetAccessDocument, {
      members: [
        { email: mail('ana')[0], role: 'ADMIN' },
        { memberID: boss, role: 'READER' },
      ],
      options: { waitSeconds: 0 },
    });
    await eventually(world, () => expect(world.writes.map(({ status }) => status)).toContain(429));
    await changesTo(world, 'chief').setRole('READER', { waitSeconds: 30 });
    world.sandbox.clearFaults();
    await settled(world, swap.change.id);
    expect([rolesOf(world, 'ana'), [rolesOf(world, 'boss'), rolesOf(world, 'chief')].toSorted()]).toEqual([
      'ADMIN',
      ['ADMIN', 'READER'],
    ]);
  });
});
