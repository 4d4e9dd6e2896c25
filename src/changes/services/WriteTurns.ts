import pLimit from 'p-limit';
import type { Clock } from '../../common/Clock.js';
import type { ChangeStore, Lock } from '../model/ChangeStore.js';
import type { Urgency } from '../model/intent.js';

export interface TurnRequest {
  readonly actor: string;
  /** Every member whom the work could touch. Without them, it has the lock to itself. */
  readonly memberIds?: readonly string[];
  readonly urgency: Urgency;
  /** It holds the lock with many of its like, for their reads' sake, and writes through `send`. */
  readonly sharesReads: boolean;
}

interface Turn extends TurnRequest {
  /** Each actor has one turn in a round. */
  readonly round: number;
  readonly start: (lock: Lock) => Promise<void>;
  readonly fail: (error: unknown) => void;
}

const AT_ONCE = 8;
const SHARING_AT_ONCE = 25;
const ONE_AT_A_TIME_MS = 5 * 60_000;

/** Hands out the account's write lock, to urgent work first and then to each actor in turn. Small changes with no member in common hold it together. */
export class WriteTurns {
  #waiting: Turn[] = [];
  #isServing = false;
  #aloneUntil = 0;
  #round = 0;
  readonly #sending = pLimit(AT_ONCE);

  constructor(private readonly services: { store: ChangeStore; clock: Clock }) {}

  take(request: TurnRequest, work: (lock: Lock) => Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      const own = this.#waiting.findLast(({ actor, urgency }) => actor === request.actor && !urgency);
      const round = request.urgency ? -request.urgency : Math.max(own?.round ?? 0, this.#round) + 1;
      const start = (lock: Lock): Promise<void> => work(lock).then(resolve, reject);
      const turn = { ...request, round, start, fail: reject };
      this.#waiting.splice(this.#waiting.findLastIndex((earlier) => earlier.round <= round) + 1, 0, turn);
      if (!this.#isServing) void this.#serve();
    });
  }

  isWantedAbove(urgency: Urgency): boolean {
    return (this.#waiting[0]?.urgency ?? 0) > urgency;
  }

  /** Keeps the writes of those who share their reads to a few at once. More urgent work does not wait for the rest. */
  send(urgency: Urgency, write: () => Promise<void>): Promise<void> {
    this.#sending.concurrency = this.mayOverlap ? AT_ONCE : 1;
    return this.#sending(() => (this.isWantedAbove(urgency) ? undefined : write()));
  }

  get mayOverlap(): boolean {
    return this.services.clock.now() >= this.#aloneUntil;
  }

  /** LaunchDarkly has refused a write for coming during another. */
  stopOverlapping(): void {
    this.#aloneUntil = this.services.clock.now() + ONE_AT_A_TIME_MS;
    this.#sending.concurrency = 1;
  }

  async #serve(): Promise<void> {
    const { store } = this.services;
    this.#isServing = true;
    while (this.#waiting.length > 0) {
      try {
        await store.withWriteLock((lock) => Promise.all(this.#next().map((turn) => turn.start(lock))));
      } catch (error) {
        for (const turn of this.#waiting.splice(0)) turn.fail(error);
      }
    }
    this.#isServing = false;
  }

  /** Nobody passes a turn that shares a member with them, or that needs the lock to itself. */
  #next(): Turn[] {
    const sharesReads = this.#waiting[0]?.sharesReads;
    const most = sharesReads ? SHARING_AT_ONCE : this.mayOverlap ? AT_ONCE : 1;
    const claimed = new Set<string>();
    const together: Turn[] = [];
    for (const turn of this.#waiting) {
      if (!turn.memberIds && together.length === 0) together.push(turn);
      if (!turn.memberIds || turn.sharesReads !== sharesReads || together.length >= most) break;
      if (!turn.memberIds.some((id) => claimed.has(id))) together.push(turn);
      for (const id of turn.memberIds) claimed.add(id);
    }
    this.#waiting = this.#waiting.filter((turn) => !together.includes(turn));
    this.#round = Math.max(this.#round, together[0]?.round ?? 0);
    return together;
  }
}
