import { LRUCache } from 'lru-cache';
import type { Member } from '../access/member.js';
import { READ_LAG_MS } from '../changes/entryState.js';
import type { Services } from '../changes/Services.js';
import { FairQueue } from './FairQueue.js';

export interface ListRead {
  readonly members: readonly Member[];
  /** When it began. */
  readonly readAt: number;
  /** The batch log's mark from before it. */
  readonly mark: number;
}

export const MAX_AGE_SECONDS = 3600;
const MEMBERS_KEPT = 200_000;
const LISTS_KEPT = 100;

/** Reads whole lists of members for queries. Plans and guards never come here. */
export class SharedLists {
  readonly #queue = new FairQueue();
  /** By filter: the latest read that has begun, and the one that is yet to. */
  readonly #begun = new Map<string, Promise<unknown>>();
  readonly #next = new Map<string, Promise<ListRead>>();
  readonly #copies = new LRUCache<string, ListRead>({
    max: LISTS_KEPT,
    maxSize: MEMBERS_KEPT,
    sizeCalculation: ({ members }) => members.length + 1,
  });

  constructor(private readonly services: Pick<Services, 'launchDarkly' | 'store' | 'clock'>) {}

  /** A copy only serves while Rolecall has written nothing since, on any replica. */
  async read(terms: readonly string[], actor: string, maxAgeSeconds: number): Promise<ListRead> {
    const { store, clock } = this.services;
    const key = terms.join();
    if (maxAgeSeconds === 0) return this.#share(key, terms, actor);
    const copy = this.#copies.get(key);
    const isYoung = copy !== undefined && clock.now() - copy.readAt <= maxAgeSeconds * 1000;
    if (isYoung && !(await store.batches.anySince(copy.mark))) return copy;
    const fresh = await this.#share(key, terms, actor);
    // A read so soon after a write may not show it.
    if (!(await store.recentWrites.anySince(fresh.readAt - READ_LAG_MS))) this.#copies.set(key, fresh);
    return fresh;
  }

  /** Nobody gets a read that began before they asked, so those who come during one share the next. */
  #share(key: string, terms: readonly string[], actor: string): Promise<ListRead> {
    const waiting = this.#next.get(key);
    if (waiting) return waiting;
    const { launchDarkly, store, clock } = this.services;
    const begin = async (): Promise<ListRead> => {
      this.#next.delete(key);
      this.#begun.set(key, ended);
      const [readAt, mark] = [clock.now(), await store.batches.mark()];
      return { readAt, mark, members: await launchDarkly.members.list(terms, true) };
    };
    const read = Promise.resolve(this.#begun.get(key)).then(() => this.#queue.run(actor, begin));
    const forget = (): void => {
      if (this.#next.get(key) === read) this.#next.delete(key);
      if (this.#begun.get(key) === ended) this.#begun.delete(key);
    };
    const ended: Promise<void> = read.then(forget, forget);
    this.#next.set(key, read);
    return read;
  }
}
