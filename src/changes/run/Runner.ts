import type { Entry } from '../change.js';
import { Ledger, Superseded } from '../record/Ledger.js';
import type { Services } from '../Services.js';
import { ChangeRun, type FreshRead } from './ChangeRun.js';
import { Worklist } from './Worklist.js';

/** What the request that started a change already has in memory. */
export interface Handover extends FreshRead {
  readonly entries: Entry[];
}

/** A change that is still unfinished after a run is left this long before the next. */
const REST_MS = 3000;

/** Runs changes in the background: those that this process starts, and those that no live process has. */
export class Runner {
  readonly #running = new Map<number, Promise<void>>();
  #notBefore = new Map<number, number>();

  constructor(private readonly services: Services) {}

  start(seq: number, handover?: Handover): void {
    if (this.#running.has(seq) || this.services.stopping.aborted) return;
    this.#running.set(
      seq,
      this.#run(seq, handover).finally(() => {
        this.#running.delete(seq);
        this.#notBefore.set(seq, Date.now() + REST_MS);
      }),
    );
  }

  async resumeUnfinished(): Promise<void> {
    const unfinished = await this.services.store.history.unfinished();
    const now = Date.now();
    // A change that has never run is about to be started by its own request, which has the fresher read.
    this.#notBefore = new Map(
      unfinished.map(({ seq, runs }) => [seq, this.#notBefore.get(seq) ?? (runs === 0 ? now + 1 : 0)]),
    );
    for (const [seq, time] of this.#notBefore) if (time <= now) this.start(seq);
  }

  /** Resolves when every run has returned. Runs return after their current batch once the server is stopping. */
  async idle(): Promise<void> {
    await Promise.all(this.#running.values());
  }

  async #run(seq: number, handover: Handover | undefined): Promise<void> {
    const { services } = this;
    let { log } = services;
    try {
      const taken = await services.store.claim(seq);
      if (!taken) return;
      const { change, claim } = taken;
      log = log.child({ requestId: change.requestId, changeId: change.id });
      try {
        const fresh = change.runs === 1 ? handover : undefined;
        const ledger = fresh
          ? new Ledger(services, change, fresh.entries)
          : await Ledger.load(services, change);
        const worklist = await Worklist.of(ledger.entries, services.policy, fresh?.at);
        await new ChangeRun(services, ledger, worklist, fresh).run(claim);
      } finally {
        await claim.release();
      }
    } catch (error) {
      if (error instanceof Superseded) log.warn('another replica took the change over');
      else log.error({ err: error }, 'the change was interrupted and will be taken up again');
    }
  }
}
