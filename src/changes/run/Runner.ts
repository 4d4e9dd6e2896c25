import { rulesOf } from '../intents/rulesOf.js';
import { Superseded } from '../record/Journal.js';
import { type Services, servicesFor } from '../services/Services.js';
import { ChangeRun } from './ChangeRun.js';
import type { FreshRead } from './Run.js';
import { RunJournal } from './RunJournal.js';
import { Worklist } from './Worklist.js';

/** How long a change that is still unfinished after a run is left before the next. The pause grows with each. */
const FIRST_REST_MS = 500;
const LONGEST_REST_MS = 3000;
/** An end that LaunchDarkly refuses may be tried for days. */
const LONGEST_EXPIRY_REST_MS = 60_000;

type Rest = { readonly until: number; readonly milliseconds: number };

/** Runs changes in the background: those that this process starts, and those that no live process has. */
export class Runner {
  readonly #running = new Map<number, Promise<void>>();
  #rests = new Map<number, Rest>();

  constructor(private readonly services: Services) {}

  start(seq: number, fresh?: FreshRead): void {
    if (this.#running.has(seq) || this.services.stopping.aborted) return;
    const run = this.#run(seq, fresh).then((longestRest) => {
      const last = this.#rests.get(seq)?.milliseconds ?? 0;
      const milliseconds = Math.min(longestRest, Math.max(FIRST_REST_MS, last * 1.5));
      this.#running.delete(seq);
      this.#rests.set(seq, { until: this.services.clock.now() + milliseconds, milliseconds });
    });
    this.#running.set(seq, run);
  }

  async resumeUnfinished(): Promise<void> {
    const unfinished = await this.services.store.history.unfinished();
    const now = this.services.clock.now();
    // A change that has never run is about to be started by its own request, which has the fresher read.
    const first = (runs: number): Rest => ({ until: runs === 0 ? now + 1 : 0, milliseconds: 0 });
    this.#rests = new Map(unfinished.map(({ seq, runs }) => [seq, this.#rests.get(seq) ?? first(runs)]));
    for (const [seq, { until, milliseconds }] of this.#rests) {
      // More than the whole rest is only left when the clock has stepped back.
      if (until <= now || until > now + milliseconds + 1) this.start(seq);
    }
  }

  /** Resolves when every run has returned. Runs return after their current batch once the server is stopping. */
  async idle(): Promise<void> {
    await Promise.all(this.#running.values());
  }

  /** Gives the longest that the change may now be left, should it still be unfinished. */
  async #run(seq: number, handover: FreshRead | undefined): Promise<number> {
    const { services } = this;
    let { log } = services;
    try {
      const taken = await services.store.claim(seq);
      if (!taken) return LONGEST_REST_MS;
      const { change, claim } = taken;
      log = log.child({ requestId: change.requestId, changeId: change.id });
      try {
        const fresh = change.runs === 1 ? handover : undefined;
        const rules = rulesOf(change);
        const own = servicesFor('run', rules.urgency, change.actor, services);
        const entries = fresh?.entries ?? (await services.store.history.allEntries(change));
        const journal = new RunJournal(own, change, entries);
        const worklist = await Worklist.of(change, entries, own);
        await new ChangeRun({ ...own, journal, worklist, fresh }).proceed(claim);
        if (rules.mustFinish) return LONGEST_EXPIRY_REST_MS;
      } finally {
        await claim.release();
      }
    } catch (error) {
      if (error instanceof Superseded) log.warn('another replica took the change over');
      else log.error({ err: error }, 'the change was interrupted and will be taken up again');
    }
    return LONGEST_REST_MS;
  }
}
