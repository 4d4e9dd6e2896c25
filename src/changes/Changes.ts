import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Account } from './guard/Account.js';
import { Decisions } from './Decisions.js';
import { endTemporaryAccess } from './temporary/endTemporaryAccess.js';
import type { Services } from './Services.js';
import { expireOldPlans } from './guard/stalePlans.js';
import { Runner } from './run/Runner.js';
import { Submissions } from './Submissions.js';

export interface ChangesOptions extends Omit<Services, 'account' | 'stopping'> {
  /** How often to look for background work. */
  readonly tickMs?: number;
}

/** The change pipeline, put together, with its background work. */
export class Changes {
  readonly services: Services;
  readonly submissions: Submissions;
  readonly decisions: Decisions;
  readonly #runner: Runner;
  readonly #stopping = new AbortController();
  #chores: Promise<void>[] = [];

  constructor(private readonly options: ChangesOptions) {
    const stopping = this.#stopping.signal;
    // Every waiting request listens for it.
    setMaxListeners(0, stopping);
    this.services = { ...options, stopping, account: new Account(options.launchDarkly, options.store) };
    this.#runner = new Runner(this.services);
    this.submissions = new Submissions(this.services, this.#runner);
    this.decisions = new Decisions(this.services, this.#runner);
  }

  start(): void {
    this.#chores = [
      this.#repeat('resume changes', () => this.#runner.resumeUnfinished()),
      this.#repeat('expire plans', () => expireOldPlans(this.services)),
      this.#repeat('end temporary access', () => endTemporaryAccess(this.services, this.submissions)),
    ];
  }

  /** Lets each running change finish its batch. The rest is done after the next start. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await Promise.all([...this.#chores, this.#runner.idle()]);
  }

  async #repeat(name: string, chore: () => Promise<void>): Promise<void> {
    const { stopping, log } = this.services;
    while (!stopping.aborted) {
      await chore().catch((error: unknown) =>
        log.error({ err: error, requestId: 'background' }, `cannot ${name}`),
      );
      await sleep(this.options.tickMs ?? 1000, undefined, { signal: stopping }).catch(() => {});
    }
  }
}
