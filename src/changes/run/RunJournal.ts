import type { Member } from '../../access/member.js';
import { isNeeded, type Timeline } from '../../access/timeline/Timeline.js';
import { upstreamError, UpstreamError } from '../../launchdarkly/UpstreamError.js';
import { grantableBy } from '../guard/leastPrivilege.js';
import type { BatchState, NewBatch } from '../model/change.js';
import type { Lock, Progress } from '../model/ChangeStore.js';
import { idsOf, isMove, isSettled, type Move } from '../model/entry.js';
import { type Answer, UNCHANGED } from '../model/entryState.js';
import { afterReading } from '../plan/project.js';
import { Journal } from '../record/Journal.js';
import { exposed, type ReadTaken, updateTimeline, watchTime } from './updateTimeline.js';

/** One request, and the members whom it is for. */
export interface Outgoing {
  readonly moves: readonly Move[];
  readonly body: unknown;
}

export function movesIn(requests: readonly Pick<Outgoing, 'moves'>[]): Move[] {
  return [...new Set(requests.flatMap(({ moves }) => moves))];
}

/** A run's journal, which saves its entries and their members' timelines together. It is only used under the write lock. */
export class RunJournal extends Journal {
  /** What is known in this turn with the lock. Undefined for a member who has no timeline. */
  readonly #timelines = new Map<string, Timeline | undefined>();
  /** The members whose timelines have taken in a read since the last save. */
  readonly #read = new Map<Move, ReadTaken>();
  /** Each timeline as this run last left it, to tell whether another change has moved it on. */
  readonly #left = new Map<string, string>();
  readonly #exposedUntil = new Map<Move, number>();
  #ended: Pick<Progress, 'batchesNow' | 'bodiesSent'> | undefined;

  /** Takes the write lock, and saves what the work did, even if it ends with an error of LaunchDarkly's. */
  withLock(memberIds: string[] | undefined, work: (lock: Lock) => Promise<void> | void): Promise<void> {
    const { urgency, readsWhenPlanned } = this.rules;
    const turn = { actor: this.change.actor, memberIds, urgency, sharesReads: !readsWhenPlanned };
    return this.services.turns.take(turn, async (lock) => {
      this.#timelines.clear();
      const trouble = await Promise.resolve(work(lock)).catch(upstreamError);
      await this.flush();
      if (trouble instanceof UpstreamError) throw trouble;
    });
  }

  async loadTimelines(moves: readonly Move[]): Promise<void> {
    const ids = idsOf(moves).filter((id) => !this.#timelines.has(id));
    if (ids.length === 0) return;
    const found = await this.services.store.timelines.of(ids);
    for (const id of ids) this.#timelines.set(id, found.get(id));
  }

  /** Whether the member was last judged against their timeline as it is now. */
  isCurrent({ memberId, later }: Move): boolean {
    const timeline = this.#timelines.get(memberId);
    if (!timeline) return !this.#left.has(memberId) && later.length === 0;
    return this.#left.get(memberId) === JSON.stringify(timeline);
  }

  /** Gives the member's timeline, if they have one, with this read taken in. */
  takeIn(move: Move, member: Member | undefined, readAt: number): Timeline | undefined {
    const stored = this.#timelines.get(move.memberId);
    this.#left.delete(move.memberId);
    if (!stored) return undefined;
    const timeline = member && afterReading(stored, member, readAt, move.before);
    this.#timelines.set(move.memberId, timeline);
    if (timeline) this.#left.set(move.memberId, JSON.stringify(timeline));
    if (!this.#read.has(move)) {
      this.#read.set(move, move.state.name === 'watching' ? 'whileWatching' : 'whileWriting');
    }
    return timeline;
  }

  /** Nothing may be sent unless this has succeeded: after a crash, it is how we know whom to read. */
  async beginBatch(
    requests: readonly Outgoing[],
    lock: Lock,
    spared: NewBatch['spared'] = null,
  ): Promise<void> {
    // Entries alone can wait for the batch's own save.
    if (this.#ended || this.#read.size > 0) await this.#write();
    const moves = movesIn(requests);
    this.dispatch(moves, { type: 'sending', at: this.services.clock.now() });
    await this.#write({ memberIds: idsOf(moves), bodies: requests.map(({ body }) => body), spared });
    lock.assertHeld();
  }

  answer(moves: readonly Move[], answer: Answer): void {
    this.dispatch(moves, { type: 'answered', at: this.services.clock.now(), answer });
  }

  /** A `replaceAll*` may yet land, and would also reach the members who already had its access. */
  replaceAllMayLand(landsBy: number): void {
    const unchanged = this.entries.filter(isMove).filter(({ state }) => state === UNCHANGED);
    for (const move of unchanged) this.#exposedUntil.set(move, landsBy);
  }

  /** What became of the batch that was being sent. It is saved with its entries. `bodiesSent` is for one that was cut short. */
  batchEnded(batchesNow: BatchState, bodiesSent?: readonly unknown[]): void {
    this.#ended = { batchesNow, bodiesSent };
  }

  async flush(): Promise<void> {
    if (this.#ended || this.#read.size > 0 || this.moved.length > 0) await this.#write();
  }

  async #write(sending?: NewBatch): Promise<void> {
    const { services, rules } = this;
    const { id: changeId, revertAt: endsAt, participants, roleIds } = this.change;
    const grantable = grantableBy(services.policy, participants);
    const now = services.clock.now();
    const author = { changeId, endsAt, grantable, roleIds: new Map(roleIds), now, rules };
    const touched = new Set([...this.moved, ...this.#read.keys(), ...this.#exposedUntil.keys()]);
    const moves = [...touched].filter(isMove);
    await this.loadTimelines(moves);
    const timelines = moves.flatMap((move) => {
      const { memberId, email } = move;
      const [stored, wasRead] = [this.#timelines.get(memberId), this.#read.has(move)];
      const wasCurrent = wasRead || !stored || this.isCurrent(move);
      const exposedUntil = this.#exposedUntil.get(move);
      const next = exposedUntil
        ? exposed(stored, move, author, exposedUntil)
        : updateTimeline(stored, move, author, this.#read.get(move) ?? 'none');
      if (next === stored && !wasRead) return [];
      const timeline = next && isNeeded(next) ? next : undefined;
      this.#timelines.set(memberId, timeline);
      if (timeline && wasCurrent && !isSettled(move)) this.#left.set(memberId, JSON.stringify(timeline));
      else this.#left.delete(memberId);
      return { memberId, email, timeline, watchAt: watchTime(timeline, now) };
    });
    await this.save({ sending, ...this.#ended, timelines });
    this.#ended = undefined;
    this.#read.clear();
    this.#exposedUntil.clear();
  }
}
