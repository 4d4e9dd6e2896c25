import { describe, expect, test, vi } from 'vitest';
import { ids, openSandbox, setRole } from './openSandbox.js';

async function withClock(options = {}) {
  const clock = { time: 0 };
  const open = await openSandbox({ ...options, now: () => clock.time });
  const read = async ({ id }) => (await open.get(`/members/${id}?expand=roleAttributes`)).body;
  return { ...open, clock, read };
}

describe('a late write', () => {
  test('is dropped at once, and lands when it is due and settled', async () => {
    const { sandbox, clock, get, bulk, ana } = await withClock();
    sandbox.inject({ kind: 'landLate', afterMs: 5000 });
    await get('/members');
    await expect(bulk(setRole('admin', ana))).rejects.toThrow('fetch failed');
    clock.time = 4999;
    sandbox.settle();
    expect(ana.role).toBe('writer');
    clock.time = 5000;
    sandbox.settle();
    expect(ana.role).toBe('admin');
    ana.role = 'reader';
    sandbox.settle();
    expect(ana.role).toBe('reader');
  });

  test('lands in the order of its time, before the next request is served', async () => {
    const { sandbox, clock, read, bulk, ana } = await withClock();
    sandbox.inject({ kind: 'landLate', afterMs: 900, status: 504 });
    sandbox.inject({ kind: 'landLate', afterMs: 100, status: 504 });
    for (const role of ['admin', 'reader']) expect((await bulk(setRole(role, ana))).status).toBe(504);
    clock.time = 1000;
    expect((await read(ana)).role).toBe('admin');
  });

  test('lands by itself on the real clock, though the rate limit is spent by then', async () => {
    const { sandbox, bulk, ana } = await openSandbox({ rateLimit: { global: 1 } });
    sandbox.inject({ kind: 'landLate', afterMs: 50, status: 504 });
    await bulk(setRole('admin', ana));
    await vi.waitFor(() => expect(ana.role).toBe('admin'));
  });

  test('changes nothing if it is invalid', async () => {
    const { sandbox, clock, read, bulk, ana } = await withClock();
    sandbox.inject({ kind: 'landLate', afterMs: 1, status: 504 });
    await bulk(setRole('king', ana));
    clock.time = 1;
    expect((await read(ana)).role).toBe('writer');
  });

  test('lags from when it was due, not from when it was noticed', async () => {
    const { sandbox, clock, read, bulk, ana } = await withClock({ switches: { readLagMs: 1000 } });
    sandbox.inject({ kind: 'landLate', afterMs: 5000, status: 504 });
    await bulk(setRole('admin', ana));
    clock.time = 5999;
    expect([(await read(ana)).role, ana.role]).toEqual(['writer', 'admin']);
    clock.time = 6000;
    expect((await read(ana)).role).toBe('admin');
  });
});

describe('lagging reads', () => {
  const switches = { readLagMs: 1000 };

  test.each([false, true])('show each write a lag later, filters too (sealed: %s)', async (sealed) => {
    const { clock, read, find, bulk, patch, ana } = await withClock({ switches, sealed });
    await bulk(setRole('admin', ana));
    clock.time = 500;
    const reply = await patch(`/members/${ana.id}`, [
      { op: 'test', path: '/role', value: 'admin' },
      { op: 'replace', path: '/role', value: 'reader' },
    ]);
    expect(reply.body.role).toBe('reader');
    for (const [time, role] of Object.entries({ 999: 'writer', 1000: 'admin', 1500: 'reader' })) {
      clock.time = Number(time);
      expect((await read(ana)).role).toBe(role);
      expect(await find(`id:${ana.id},role:${role}`)).toEqual(ids(ana));
    }
  });

  test('show a direct edit at once, while the other fields lag', async () => {
    const { read, bulk, roleId, ana } = await withClock({ switches });
    await bulk(setRole('admin', ana));
    ana.customRoleIds.push(roleId('auditor'));
    expect(await read(ana)).toMatchObject({ role: 'writer', customRoles: [roleId('auditor')] });
    ana.role = 'no_access';
    expect((await read(ana)).role).toBe('no_access');
  });
});

test.each(['ok', 'drop'] as const)(
  'firstInstructionOnly waits for several instructions, and saves one (answer: %s)',
  async (answer) => {
    const { sandbox, bulk, ana, ben, chen } = await openSandbox();
    sandbox.inject({ kind: 'firstInstructionOnly', answer });
    await bulk(setRole('admin', chen));
    const reply = await bulk(setRole('admin', ana), setRole('no_access', ana, ben)).catch(() => undefined);
    expect(reply?.body).toEqual(answer === 'ok' ? { members: ids(ana, ben), errors: [] } : undefined);
    expect([ana.role, ben.role, chen.role]).toEqual(['admin', 'reader', 'admin']);
  },
);

test.each([
  ['accepted', 200, 'admin'],
  ['conflict', 409, 'reader'],
] as const)('concurrentWrites=%s gives %i while a write is held', async (concurrentWrites, status, role) => {
  const { sandbox, get, bulk, ana, ben, chen } = await openSandbox({ switches: { concurrentWrites } });
  const until = async () => [await bulk(setRole('admin', ben)), await get('/members')];
  sandbox.inject({ kind: 'hold', afterSaving: false, until });
  await bulk(setRole('admin', ana));
  await bulk(setRole('admin', chen));
  expect(sandbox.requests.map((request) => request.status)).toEqual([200, status, 200, 200]);
  expect([ana.role, ben.role, chen.role]).toEqual(['admin', role, 'admin']);
});

test.each([false, true])('offsetIgnored=%s decides where a page starts', async (offsetIgnored) => {
  const { get, owner, ana } = await openSandbox({ switches: { offsetIgnored } });
  expect((await get('/members?limit=1&offset=2')).body.items[0]._id).toBe((offsetIgnored ? owner : ana).id);
});
