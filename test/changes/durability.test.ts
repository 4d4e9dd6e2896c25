import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import { startCli } from '../kit/cli.js';
import { Client, entryOf, outcomes, problems } from '../kit/Client.js';
import { refuseInserts } from '../kit/database.js';
import { hurry, settled } from '../kit/time.js';
import { isRead, isWrite, KEYS, TOKEN, World } from '../kit/World.js';

const members = many(600, (index) => ({ customRoles: index % 3 ? [] : ['auditor'] }));
const long = { emails: mail(...Object.keys(members)), role: 'WRITER' as const, options: { waitSeconds: 0 } };
const short = { emails: mail('ana'), role: 'WRITER' as const, options: { waitSeconds: 0 } };

describe('a server process', () => {
  it.each(['by ID', 'by replaceAll'])(
    'killed between a saved batch and its reply finishes the change %s after a restart',
    async (how) => {
      const world = await World.prepare({ members });
      const before = world.snapshot();
      const server = startCli(['serve'], world.env);
      const write = world.holdWrite({ afterSaving: true, skip: how === 'by ID' ? 1 : 0 });
      const first = new Client(await server.address(), KEYS.portal);
      const { change } = await (how === 'by ID'
        ? first.run(op.ReplaceRolesDocument, long)
        : first.run(op.ReplaceAllRolesDocument, {
            filter: { everyone: true },
            role: 'WRITER',
            options: { waitSeconds: 0, expectedCount: 600 },
          }));
      await write.arrived;
      server.child.kill('SIGKILL');
      await server.exited;

      const api = new Client(await startCli(['serve'], world.env).address(), KEYS.portal);
      expect(await api.ended(change.id)).toMatchObject({ status: 'SUCCEEDED', counts: { updated: 600 } });
      expect(world.writes).toHaveLength(how === 'by ID' ? 3 : 1);
      await api.run(op.RevertDocument, { id: change.id, options: { waitSeconds: 50 } });
      expect(world.snapshot()).toEqual(before);
    },
  );

  it('finishes its batch on SIGTERM, answers whoever is waiting, and exits', async () => {
    const world = await World.prepare({ members });
    const server = startCli(['serve'], world.env);
    const write = world.holdWrite();
    const waiting = new Client(await server.address(), KEYS.portal).data(
      'mutation ($emails: [String!]) { replaceMembersRoles(emails: $emails, role: WRITER, options: { waitSeconds: 60 }) { change { id status } } }',
      long,
    );
    await write.arrived;
    server.child.kill('SIGTERM');
    const { change } = (await waiting).replaceMembersRoles;
    write.release();
    expect([(await server.exited).code, change.status, world.writes.map(({ status }) => status)]).toEqual([
      0,
      'RUNNING',
      [200],
    ]);

    world.sandbox.requests.length = 0;
    expect((await (await world.addServer()).ended(change.id)).counts.updated).toBe(600);
    expect(world.sandbox.requests.filter(({ path }) => path.endsWith('/members'))[0].method).toBe('GET');
    expect(world.writes).toHaveLength(2);
  });
});

describe('an outage', () => {
  it('delays a change, which goes on when LaunchDarkly is back', async () => {
    const world = await World.start({ members: { ana: {} } });
    world.sandbox.inject({ kind: 'status', status: 503, when: isWrite, times: 2 });
    world.sandbox.inject({ kind: 'status', status: 429, headers: { 'retry-after': '1' }, when: isWrite });
    const { change } = await world.api.run(op.ReplaceRolesDocument, short);
    expect((await hurry(world, world.api.ended(change.id))).status).toBe('SUCCEEDED');
  });

  it.each([true, false])(
    'that outlasts the patience leaves UNKNOWN entries, settled later (write saved: %s)',
    async (afterSaving) => {
      // One request, then three at once of which one is lost, and 100 members who are never sent.
      const more = many(1100);
      const world = await World.start({ members: more, env: { ROLECALL_PATIENCE_SECONDS: '1' } });
      const write = world.holdWrite();
      const emails = mail(...Object.keys(more));
      const { change } = await world.api.run(op.ReplaceRolesDocument, { ...long, emails });
      await write.arrived;
      world.sandbox.inject({ kind: afterSaving ? 'dropAfter' : 'dropBefore', when: isWrite });
      world.sandbox.inject({ kind: 'status', status: 503, when: isRead, times: Infinity });
      write.release();
      expect(await world.api.ended(change.id)).toMatchObject({
        status: 'PARTIAL',
        counts: { updated: 750, unknown: 250, failed: 100 },
      });

      world.sandbox.clearFaults();
      const { counts } = await settled(world, change.id);
      const writers = world.sandbox.account.members.filter(({ role }) => role === 'writer');
      expect([counts.updated, writers.length, world.writes.length]).toEqual(
        afterSaving ? [1000, 1000, 4] : [750, 750, 4],
      );
    },
  );
});

describe('if the store cannot be written', () => {
  it('a new change is refused with a masked error, and nothing is sent', async () => {
    const world = await World.start({ members: { ana: {} } });
    await refuseInserts(world.env, 'entries');
    const { errors } = await world.api.post(op.ReplaceRolesDocument, short);
    expect(errors).toMatchObject([
      { message: expect.not.stringContaining('full_disk'), extensions: { code: 'INTERNAL_SERVER_ERROR' } },
    ]);
    expect([world.writes, (await world.api.run(op.ListChangesDocument, {})).totalCount]).toEqual([[], 0]);
    expect(world.logs.join()).toContain('full_disk');
  });

  it('a batch is not sent until its intent is on record', async () => {
    const world = await World.start({ members: { ana: {} } });
    const mend = await refuseInserts(world.env, 'batches');
    const { change } = await world.api.run(op.ReplaceRolesDocument, short);
    await expect.poll(() => world.logs.join(), { timeout: 20_000 }).toContain('full_disk');
    expect(world.writes).toEqual([]);
    await mend();
    expect((await world.api.ended(change.id)).status).toBe('SUCCEEDED');
  });
});

describe('changes take turns by batch', () => {
  it('so an urgent one goes next, and the long one does not write over it', async () => {
    const world = await World.start({ members });
    const write = world.holdWrite();
    const { change } = await world.api.run(op.ReplaceRolesDocument, long);
    await write.arrived;
    const urgent = await world.api.run(op.ReplaceRolesDocument, {
      ...short,
      emails: mail('m599'),
      role: 'NO_ACCESS',
    });
    write.release();
    const ended = await world.api.ended(change.id);
    expect(world.instructions.map(({ value }) => value).indexOf('no_access')).toBeLessThan(3);
    expect([entryOf(ended, 'm599').outcome, world.access('m599').role]).toEqual(['CONFLICT', 'NO_ACCESS']);
    expect((await world.api.ended(urgent.change.id)).status).toBe('SUCCEEDED');
  });

  it('and two demotions together cannot go below minAdmins', async () => {
    const world = await World.start({
      members: { ana: { role: 'admin' }, ben: { role: 'admin' } },
      policy: { minAdmins: 3 },
    });
    const write = world.holdWrite();
    await world.api.run(op.ReplaceRolesDocument, short);
    await write.arrived;
    const second = await world.api.run(op.ReplaceRolesDocument, { ...short, emails: mail('ben') });
    write.release();
    expect([(await world.api.ended(second.change.id)).status, world.access('ben').role]).toEqual([
      'REJECTED',
      'ADMIN',
    ]);
  });
});

describe('a read older than 30 s', () => {
  it('is made again before writing', async () => {
    const world = await World.start({ members });
    const write = world.holdWrite();
    const { change } = await world.api.run(op.ReplaceRolesDocument, long);
    await write.arrived;
    world.member('m400').role = 'no_access';
    world.clock.advance(31_000);
    write.release();
    expect((await world.api.ended(change.id)).counts).toMatchObject({ updated: 599, conflict: 1 });
  });
});

describe('cancelChange', () => {
  it('stops a running change after its current batch, and what was written can be reverted', async () => {
    const world = await World.start({ members });
    const before = world.snapshot();
    const write = world.holdWrite();
    const { change } = await world.api.run(op.ReplaceRolesDocument, long);
    await write.arrived;
    expect(problems(await world.api.run(op.RevertDocument, { id: change.id }))).toEqual(['INVALID_STATE id']);
    await world.api.run(op.CancelDocument, { id: change.id });
    write.release();
    expect(await world.api.ended(change.id)).toMatchObject({
      status: 'CANCELLED',
      counts: { updated: 250, skipped: 350 },
    });
    await world.api.run(op.RevertDocument, { id: change.id, options: { waitSeconds: 50 } });
    expect(world.snapshot()).toEqual(before);
  });

  it('ends a change that is waiting out a rate limit', async () => {
    const world = await World.start({ members: { ana: {} } });
    world.sandbox.inject({ kind: 'status', status: 429, headers: { 'retry-after': '300' }, when: isWrite });
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      ...short,
      options: { waitSeconds: 1 },
    });
    await world.api.run(op.CancelDocument, { id: change.id });
    expect(outcomes(await world.api.ended(change.id))).toEqual({ ana: 'SKIPPED' });
  });

  it('drops a plan for good', async () => {
    const { api } = await World.start({ members: { ana: {} } });
    const { id } = (await api.run(op.ReplaceRolesDocument, { ...short, options: { dryRun: true } })).change;
    expect(await api.run(op.CancelDocument, { id })).toMatchObject({
      ok: true,
      change: { status: 'CANCELLED', counts: { skipped: 1 }, patches: [] },
    });
    expect([
      problems(await api.run(op.ApplyDocument, { id })),
      problems(await api.run(op.CancelDocument, { id })),
    ]).toEqual([['INVALID_STATE id'], ['INVALID_STATE id']]);
  });
});

it("a reason never repeats the token, even when LaunchDarkly's answer does", async () => {
  const world = await World.start({ members: { ana: {} } });
  world.sandbox.inject({
    kind: 'status',
    status: 401,
    body: { message: `bad token ${TOKEN}` },
    when: isWrite,
  });
  const { change } = await world.api.run(op.ReplaceRolesDocument, { ...short, options: {} });
  expect(entryOf(change, 'ana')).toMatchObject({
    outcome: 'FAILED',
    reason: expect.stringContaining('bad token [token]'),
  });
});
