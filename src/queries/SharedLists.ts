import { LRUCache } from 'lru-cache';
import type { Member } from '../access/member.js';
import { READ_LAG_MS } from '../changes/entryState.js';
import type { Services } from '../changes/Services.js';
import { bothOf, type Expansions } from '../launchdarkly/expansions.js';
import { FairQueue } from './FairQueue.js';

export interface ListRequest {
  readonly terms: readonly string[];
  readonly expansions: Expansions;
  readonly actor: string;
  readonly maxAgeSeconds: number;
}

export interface ListRead {
  readonly members: readonly Member[];
  readonly expansions: Expansions;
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
  readonly #next = new Map<string, { expansions: Expansions; readonly read: Promise<ListRead> }>();
  readonly #copies = new LRUCache<string, ListRead>({
    max: LISTS_KEPT,
    maxSize: MEMBERS_KEPT,
    sizeCalculation: ({ members }) => members.length + 1,
  });

  constructor(private readonly services: Pick<Services, 'launchDarkly' | 'store' | 'clock'>) {}

  /** A copy only serves while Rolecall has written nothing since, on any replica. */
  async read(request: ListRequest): Promise<ListRead> {
    const { store, clock } = this.services;
    const { terms, expansions, maxAgeSeconds } = request;
    const key = terms.join();
    if (maxAgeSeconds === 0) return this.#share(key, request);
    const copy = this.#copies.get(key);
    const fits =
      copy !== undefined &&
      clock.now() - copy.readAt <= maxAgeSeconds * 1000 &&
      expansions.every((each) => copy.expansions.includes(each));
    if (fits && !(await store.batches.anySince(copy.mark))) return copy;
    const fresh = await this.#share(key, request);
    // A read so soon after a write may not show it.
    if (!(await store.recentWrites.anySince(fresh.readAt - READ_LAG_MS))) this.#copies.set(key, fresh);
    return fresh;
  }

  /** Nobody gets a read that began before they asked, so those who come during one share the next. */
  #share(key: string, { terms, expansions: wanted, actor }: ListRequest): Promise<ListRead> {
    const waiting = this.#next.get(key);
    if (waiting) {
      waiting.expansions = bothOf(waiting.expansions, wanted);
      return waiting.read;
    }
    const { launchDarkly, store, clock } = this.services;
    const begin = async (): Promise<ListRead> => {
      this.#next.delete(key);
      this.#begun.set(key, ended);
      const [{ expansions }, readAt, mark] = [next, clock.now(), await store.batches.mark()];
      const { members } = launchDarkly.in({ priority: 'query', actor });
      return { readAt, mark, expansions, members: await members.expanding(expansions).list(terms) };
    };
    const read = Promise.resolve(this.#begun.get(key)).then(() => this.#queue.run(actor, begin));
    const next = { expansions: wanted, read };
    const forget = (): void => {
      if (this.#next.get(key) === next) this.#next.delete(key);
      if (this.#begun.get(key) === ended) this.#begun.delete(key);
    };
    const ended: Promise<void> = read.then(forget, forget);
    this.#next.set(key, next);
    return read;
  }
}
