import { setMaxListeners } from 'node:events';
import { repeat } from '../common/Clock.js';
import { type ListStore, SharedLists } from '../queries/SharedLists.js';
import { Decisions } from './Decisions.js';
import { submitExpiries } from './intents/expire/submitExpiries.js';
import type { ChangeStore } from './model/ChangeStore.js';
import { deleteOldPlans, expireOldPlans } from './record/stalePlans.js';
import { Runner } from './run/Runner.js';
import { watchOpenWrites } from './run/watchOpenWrites.js';
import { Account } from './services/Account.js';
import { People } from './services/People.js';
import { ProtectedMembers } from './services/ProtectedMembers.js';
import type { Services } from './services/Services.js';
import { SharedReads } from './services/SharedReads.js';
import { WriteTurns } from './services/WriteTurns.js';
import { Submissions } from './Submissions.js';

export interface ChangesOptions<Store> extends Omit<
  Services,
  'store' | 'account' | 'people' | 'protectedMembers' | 'stopping' | 'turns' | 'sharedReads' | 'sharedLookups'
> {
  readonly store: Store;
  /** How often to look for background work. */
  readonly tickMs?: number;
}

/** The change pipeline, put together, with its background work. */
export class Changes<Store extends ChangeStore & ListStore> {
  readonly services: Services & { readonly store: Store };
  readonly submissions: Submissions;
  readonly decisions: Decisions;
  readonly lists: SharedLists;
  readonly #runner: Runner;
  readonly #stopping = new AbortController();
  #chores: Promise<void>[] = [];

  constructor(private readonly options: ChangesOptions<Store>) {
    const stopping = this.#stopping.signal;
    // Every waiting request listens for it.
    setMaxListeners(0, stopping);
    const account = new Account(options);
    this.services = {
      ...options,
      stopping,
      account,
      people: new People(options),
      protectedMembers: new ProtectedMembers({ ...options, account }),
      turns: new WriteTurns(options),
      sharedLookups: new SharedReads(options.launchDarkly),
      sharedReads: new SharedReads(options.launchDarkly.in({ priority: 'urgent' })),
    };
    this.lists = new SharedLists(options);
    this.#runner = new Runner(this.services);
    this.submissions = new Submissions(this.services, this.#runner);
    this.decisions = new Decisions(this.services, this.#runner);
  }

  start(): void {
    const { services, options } = this;
    const chores = {
      'resume changes': () => this.#runner.resumeUnfinished(),
      'expire plans': () => expireOldPlans(services),
      'delete old plans': () => deleteOldPlans(services),
      'end temporary access': () => submitExpiries(services, (...asked) => this.submissions.submit(...asked)),
      'watch open writes': () => watchOpenWrites(services),
    } satisfies Record<string, () => Promise<void>>;
    this.#chores = Object.entries(chores).map(([name, chore]) =>
      repeat(options, services.stopping, chore, (err) =>
        options.log.error({ err, requestId: 'background' }, `cannot ${name}`),
      ),
    );
  }

  /** Lets each running change finish its batch. The rest is done after the next start. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all([...this.#chores, this.#runner.idle()]);
  }
}
