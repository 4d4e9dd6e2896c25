import { expect } from 'vitest';
import { fullAccess } from './fullAccess.js';
import { type Access, Replay } from './Replay.js';
import { meaningOf, reachesEveryone, send, specOf } from './requests.js';
import { recast } from './runs.js';
import { hurry, settled } from './time.js';
import type { World } from './World.js';

export const NAMES = ['ana', 'ben'];
const TIMERS = '{ temporaryAccess { nodes { memberID change { id } } } }';

/** One run of the timeline test: the account and the model, side by side. */
export class Story {
  readonly members: Map<string, Replay>;
  readonly changes: { id: string; names: string[]; temporary: boolean }[] = [];
  /** Those with an outside edit that Rolecall may not have read. A second edit would merge with it. */
  readonly unread = new Set<string>();
  /** Ends fall on whole hours from here, or half-way between, so the seconds that steps take decide nothing. */
  hour: number;

  constructor(
    readonly world: World,
    readonly tally: Record<string, number>,
    first: Access[],
  ) {
    recast(world, Object.fromEntries(NAMES.map((name, at) => [name, specOf(first[at])])));
    this.members = new Map(NAMES.map((name, at) => [name, new Replay(first[at])]));
    this.hour = world.clock.now();
  }

  count(what: string) {
    this.tally[what] = (this.tally[what] ?? 0) + 1;
  }

  async succeed(call) {
    const { change, userErrors } = await hurry(this.world, call);
    expect(userErrors).toEqual([]);
    const ended = change.status === 'RUNNING' ? await settled(this.world, change.id) : change;
    expect(ended.status, JSON.stringify(ended.entries.nodes)).toBe('SUCCEEDED');
    return ended;
  }

  async change(request, options = {}, endsAt: number | null = null) {
    const { id } = await this.succeed(send(this.world.api, request, options));
    const isSkipped = (name: string) =>
      reachesEveryone(request) && this.members.get(name)?.lockOutsAgainst(meaningOf(request), endsAt).length;
    const names = request.names.filter((name) => !isSkipped(name));
    this.changes.push({ id, names, temporary: endsAt !== null });
    for (const name of names) {
      const replay = this.members.get(name);
      if (replay?.timers.length) this.count('changes under a timer');
      if (replay?.timers.length && request.kind === 'lockOut') this.count('lock-outs under a timer');
      replay?.add(meaningOf(request), id, endsAt);
      this.unread.delete(name);
    }
  }

  /** Brings the model to the hour that the clock has reached. */
  endTimers() {
    for (const [name, replay] of this.members) {
      const before = replay.access;
      replay.endUntil(this.hour);
      if (JSON.stringify(replay.access) !== JSON.stringify(before)) this.count('ends that changed access');
      if (replay.access.teams.join() !== before.teams.join()) this.count('ends that changed teams');
      // After an outside edit no guard has judged the result, and an admin role may be withheld.
      const mayBeCut = replay.wasEditedUnderTimer && replay.access.role === 'ADMIN';
      if (mayBeCut && this.world.access(name).role === 'NO_ACCESS') {
        expect(fullAccess(this.world, name)).toEqual({ ...replay.access, role: 'NO_ACCESS' });
        this.members.delete(name);
      }
    }
  }

  async check(when: string) {
    const { nodes } = (await this.world.api.data(TIMERS)).temporaryAccess;
    for (const [name, replay] of this.members) {
      expect(fullAccess(this.world, name), `${name}, ${when}`).toEqual(replay.access);
      const { id } = this.world.member(name);
      const listed = nodes.filter(({ memberID }) => memberID === id).map(({ change }) => change.id);
      expect(listed, `${name}'s timers, ${when}`).toEqual(expect.arrayContaining(replay.timers));
      expect(replay.pending, `${name}'s timers, ${when}`).toEqual(expect.arrayContaining(listed));
    }
  }
}
