import { LRUCache } from 'lru-cache';
import type { Clock } from '../../common/Clock.js';
import { within } from '../../common/within.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import { unlessUnreadable } from '../../launchdarkly/UpstreamError.js';
import type { Actor } from '../model/change.js';
import type { ChangeStore } from '../model/ChangeStore.js';
import type { LockOut } from '../model/lockOuts.js';

const KEPT_FOR_MS = 60_000;
/** Every request of a person's waits for this, so an outage must not hold them all up. */
const LOOKUP_MS = 1000;

/** Who an actor is in the account. One whose name is a member's email is that member. */
export class People {
  // With `max`, the cache would allocate all its room at the start.
  readonly #ids = new LRUCache<string, { at: number; id: Promise<string | undefined> }>({
    maxSize: 10_000,
    sizeCalculation: () => 1,
  });

  constructor(private readonly services: { launchDarkly: LaunchDarkly; store: ChangeStore; clock: Clock }) {}

  async lockOutOf(actor: Actor): Promise<LockOut | undefined> {
    const { store, clock } = this.services;
    if (!actor.name.includes('@') || !(await store.lockOuts.any())) return undefined;
    return store.lockOuts.ofPerson(actor.name, await this.memberId(actor), clock.now());
  }

  /** Their address may have changed since it was recorded. Undefined if nobody has it, or that cannot be read in time. */
  memberId({ name }: Actor): Promise<string | undefined> {
    const { launchDarkly, clock } = this.services;
    const known = this.#ids.get(name);
    if (known && Math.abs(clock.now() - known.at) < KEPT_FOR_MS) return known.id;
    const { members } = launchDarkly.in({ priority: 'query', actor: name });
    const found = unlessUnreadable(async () =>
      (await members.expanding([]).lookUp([], [name])).withEmail(name),
    );
    const id = within(LOOKUP_MS, found).then((all) => (all?.length === 1 ? all[0]?.id : undefined));
    this.#ids.set(name, { at: clock.now(), id });
    return id;
  }
}

export function lockedOutText({ name }: Actor, { since, changeId }: LockOut): string {
  return `${name} is locked out, since ${new Date(since).toISOString()} by change ${changeId}, and has no rights in Rolecall until someone else lifts that.`;
}
