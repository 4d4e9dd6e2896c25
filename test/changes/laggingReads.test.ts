import { describe, expect, it, vi } from 'vitest';
import * as op from '../generated/graphql.js';
import {
  addRole,
  end,
  extend,
  join,
  leave,
  lockOut,
  removeRole,
  revert,
  setList,
  setRole,
} from '../kit/calls.js';
import { entryOf, outcomes } from '../kit/Client.js';
import { finish, policyFor, release, type Route, runnerFor, submit } from '../kit/routes.js';
import { rowsOf, UNLIMITED } from '../kit/runs.js';
import { standing } from '../kit/teams.js';
import { changesTo, gauge, timers } from '../kit/temporary.js';
import { HOUR, MINUTE, SECOND } from '../kit/TestClock.js';
import { elapse, eventually, hurry, outlastLostWrites, pass, settled } from '../kit/time.js';
import { isWrite, World } from '../kit/World.js';

const WORKER = { role: 'writer', customRoles: ['auditor'], teamKeys: ['web'] };
const AS_WORKER = 'WRITER auditor in:web';
const TWO_HOURS = { durationMinutes: 120 };

interface Story {
  first?: object;
  /** Each call is made as soon as the one before has ended, and is given the first change. */
  steps: [call: string | ((first) => string), options?: op.ChangeOptions][];
  /** What Ana has afterwards, after three hours and after six. The last value stays. */
  course: string[];
}

const admin = setRole('ADMIN', 'ana');
const undoFirst = (first) => revert(first);

const STORIES: Record<string, Story> = {
  'a temporary grant that is reverted at once is gone': {
    steps: [[admin, TWO_HOURS], [undoFirst]],
    course: ['READER'],
  },
  'a temporary grant that is ended at once is gone': {
    steps: [[admin, TWO_HOURS], [(first) => end(first)]],
    course: ['READER'],
  },
  'a standing grant that is reverted at once is gone': { steps: [[admin], [undoFirst]], course: ['READER'] },
  'a join that is reverted at once is undone': {
    steps: [[join('web', 'ana')], [undoFirst]],
    course: ['READER'],
  },
  'a lock-out that is reverted at once is undone': {
    first: WORKER,
    steps: [[lockOut('ana')], [undoFirst]],
    course: [AS_WORKER],
  },
  'a temporary grant ends on time': { steps: [[admin, TWO_HOURS]], course: ['ADMIN', 'READER'] },
  'a temporary join ends on time': {
    steps: [[join('web', 'ana'), TWO_HOURS]],
    course: ['READER in:web', 'READER'],
  },
  'a temporary lock-out ends on time': {
    first: WORKER,
    steps: [[lockOut('ana'), TWO_HOURS]],
    course: ['NO_ACCESS', AS_WORKER],
  },
  'a temporary grant that is extended at once lasts until the new end': {
    steps: [
      [admin, TWO_HOURS],
      [(first) => extend(first), { durationMinutes: 240 }],
    ],
    course: ['ADMIN', 'ADMIN', 'READER'],
  },
  'a change right after a temporary grant neither ends it nor makes it last': {
    steps: [[addRole('editor', 'ana'), TWO_HOURS], [addRole('support', 'ana')]],
    course: ['READER editor support', 'READER support'],
  },
  'a temporary grant right after a standing one goes back to that': {
    steps: [[setRole('WRITER', 'ana')], [admin, TWO_HOURS]],
    course: ['ADMIN', 'WRITER'],
  },
  'a lock-out right after a join takes the team': {
    steps: [[join('web', 'ana')], [lockOut('ana')]],
    course: ['NO_ACCESS'],
  },
  'a second lock-out takes what was given just before it': {
    first: { role: 'no_access' },
    steps: [[admin], [lockOut('ana')]],
    course: ['NO_ACCESS'],
  },
  'a role that is set back at once is written': {
    steps: [[admin], [setRole('READER', 'ana')]],
    course: ['READER'],
  },
  'a custom role that is removed at once is gone': {
    steps: [[addRole('editor', 'ana')], [removeRole('editor', 'ana')]],
    course: ['READER'],
  },
  'an addition does not bring back what was just removed': {
    first: { customRoles: ['auditor', 'editor'] },
    steps: [[setList(['auditor'], 'ana')], [addRole('support', 'ana')]],
    course: ['READER auditor support'],
  },
  'a team that is left at once is left': {
    steps: [[join('web', 'ana')], [leave('web', 'ana')]],
    course: ['READER'],
  },
};

const SETTINGS: [Route, number][] = [
  ['direct', 2000],
  ['direct', 9500],
  ['preview', 6000],
  ['approval', 4000],
];

describe.each(rowsOf(SETTINGS, 1))('by the %s route, with reads %i ms behind', (route, readLagMs) => {
  const begin = (members) =>
    World.start({ members, policy: policyFor(route), switches: { readLagMs }, env: UNLIMITED });

  it('a read from before a write is no outside edit, no CONFLICT and no reason for UNCHANGED', async () => {
    // For speed the stories share a server and the passing of time, each with a member in Ana's place.
    const stories = Object.entries(STORIES).map(([rule, story], at) => ({ ...story, rule, name: `m${at}` }));
    const world = await begin(
      Object.fromEntries(stories.map(({ name, first = {} }) => [name, structuredClone(first)])),
    );
    for (const { rule, name, steps, course } of stories) {
      const changes = [];
      for (const [step, options] of steps) {
        const call = typeof step === 'string' ? step.replace('ana@', `${name}@`) : step(changes[0]);
        const change = await runnerFor(world, route)(call, options);
        // Only an extension has nothing to write.
        const outcome = change.kind === 'extendChange' ? 'UNCHANGED' : 'UPDATED';
        expect.soft([change.status, outcomes(change)[name]], rule).toEqual(['SUCCEEDED', outcome]);
        changes.push(change);
      }
      expect.soft(standing(world, name), rule).toBe(course[0]);
    }
    for (const [at, wait] of [15 * SECOND, 3 * HOUR, 3 * HOUR].entries()) {
      await elapse(world, wait);
      for (const { rule, name, course } of stories) {
        expect
          .soft(standing(world, name), `${rule}, after ${3 * at} hours`)
          .toBe(course[at] ?? course.at(-1));
      }
    }
    expect([await timers(world.api), await gauge(world.api, 'failed')]).toEqual([[], 0]);
  });

  it('an end that comes within the lag takes the access away', async () => {
    const world = await begin({ ana: {}, ben: {} });
    for (const call of [admin, join('web', 'ben')]) {
      const revertAt = world.clock.now() + 2 * MINUTE;
      const plan = await submit(world, call, { revertAt, dryRun: true });
      world.clock.jumpTo(revertAt - 8 * SECOND);
      const write = world.holdWrite();
      await release(world, plan, { hurried: false });
      await write.arrived;
      world.clock.jumpTo(Math.max(world.clock.now(), revertAt - 200));
      write.release();
      await expect.poll(() => world.writes.every(({ status }) => status === 200), { interval: 5 }).toBe(true);
      await elapse(world, 200);
      await elapse(world, MINUTE);
    }
    expect([standing(world, 'ana'), standing(world, 'ben'), await timers(world.api)]).toEqual([
      'READER',
      'READER',
      [],
    ]);
  });
});

describe('when time passes in small steps, so that every read back falls within the lag', () => {
  async function runSlowly(world: World, call: string, options = {}) {
    const { id } = (await submit(world, call, options)).change;
    const limit = world.clock.now() + 2 * MINUTE;
    while (world.clock.now() < limit) {
      const { change } = await world.api.data('query ($id: ID!) { change(id: $id) { status } }', { id });
      if (change.status !== 'RUNNING') break;
      await pass(world, 150);
    }
  }

  it.each([
    ['join', 6000, join('Data', 'ana'), 'WRITER auditor in:Data in:web'],
    ['lock-out', 4000, lockOut('ana'), 'NO_ACCESS'],
  ])('a temporary %s ends on time (%i ms behind)', async (_name, readLagMs, call, meanwhile) => {
    const world = await World.start({ members: { ana: structuredClone(WORKER) }, switches: { readLagMs } });
    await runSlowly(world, call, TWO_HOURS);
    await elapse(world, HOUR);
    expect(standing(world, 'ana')).toBe(meanwhile);
    await elapse(world, HOUR);
    expect([standing(world, 'ana'), await timers(world.api)]).toEqual([AS_WORKER, []]);
  });

  it('a lock-out right after a join takes the team', async () => {
    const world = await World.start({ members: { ana: {} }, switches: { readLagMs: 5000 } });
    await runSlowly(world, join('web', 'ana'));
    await runSlowly(world, lockOut('ana'));
    await elapse(world, MINUTE);
    expect(standing(world, 'ana')).toBe('NO_ACCESS');
  });
});

it('past the lag, a member who was set back in LaunchDarkly is taken as they are', async () => {
  const world = await World.start({ members: { ana: {} }, switches: { readLagMs: 4000 } });
  const run = runnerFor(world);
  await run(admin);
  await elapse(world, 11 * SECOND);
  world.member('ana').role = 'reader';
  expect(entryOf(await run(setRole('WRITER', 'ana')), 'ana')).toMatchObject({
    outcome: 'UPDATED',
    before: { role: 'READER' },
  });
});

it('a preview waits for a write whose reply was lost, so that it still holds when it is applied', async () => {
  const world = await World.start({ members: { ana: {} }, switches: { readLagMs: 8000 } });
  world.sandbox.inject({ kind: 'dropAfter', when: isWrite });
  world.sandbox.inject({ kind: 'status', status: 401, when: isWrite, times: Infinity });
  const { change } = await submit(world, setRole('WRITER', 'ana'));
  await eventually(world, async () =>
    expect((await world.api.run(op.GetChangeDocument, { id: change.id })).status).not.toBe('RUNNING'),
  );
  world.sandbox.clearFaults();
  const plan = await submit(world, revert(change), { dryRun: true });
  await outlastLostWrites(world);
  await settled(world, change.id);
  await outlastLostWrites(world);
  expect([outcomes(await finish(world, plan)), standing(world, 'ana')]).toEqual([
    { ana: 'UPDATED' },
    'READER',
  ]);
});

describe('an outside edit that a write of ours overwrites, and that reads still show', () => {
  async function begin(edit: object) {
    const world = await World.start({
      members: { ana: structuredClone(WORKER) },
      switches: { readLagMs: 9000 },
    });
    const when = (request) => {
      if (isWrite(request) && world.writes.length === 1) Object.assign(world.member('ana'), edit);
      return false;
    };
    world.sandbox.inject({ kind: 'dropBefore', when });
    return world;
  }

  it('is no reason to call the member UNCHANGED', async () => {
    const world = await begin({ role: 'no_access', customRoleIds: [] });
    await world.api.data(`mutation { ${setRole('READER', 'ana')} { ok } }`);
    await pass(world, 2 * SECOND);
    const reads = world.sandbox.requests.length;
    const asked = world.api.data(`mutation { result: ${setRole('NO_ACCESS', 'ana')} { change { id } } }`);
    // The clock stands still until the member has been read, or the lag could be over by then.
    await vi.waitFor(() => expect(world.sandbox.requests[reads]?.status).toBe(200), 10_000);
    const second = await settled(world, (await hurry(world, asked)).result.change.id);
    expect([outcomes(second), standing(world, 'ana')]).toEqual([{ ana: 'UPDATED' }, 'NO_ACCESS in:web']);
  });

  it('is not said to have been kept', async () => {
    const world = await begin({ role: 'admin' });
    world.sandbox.inject({ kind: 'landLate', afterMs: 500, status: 504, when: isWrite });
    const access = { role: 'READER', teams: ['web', 'Data'] };
    const { change } = await changesTo(world, 'ana').setAccess(access, { waitSeconds: 0 });
    // The clock is not hurried until a read has shown the edit, or the lag could be over by then.
    await world.api.changeWhen(change.id, ({ counts }) => counts.unknown === 1);
    expect(entryOf(await settled(world, change.id), 'ana')).toMatchObject({
      outcome: 'FAILED',
      reason: expect.stringContaining('may have overwritten it'),
    });
  });
});
