import { UpstreamError } from '../../launchdarkly/UpstreamError.js';
import type { Lock } from '../../store/Backend.js';
import type { UserError } from '../change.js';
import { audit } from '../record/audit.js';
import { REASONS, statusAfterRun } from '../entry.js';
import { isExpiry } from '../expiryActor.js';
import type { Ledger } from '../record/Ledger.js';
import type { Services } from '../Services.js';
import { privilegeVeto } from '../guard/leastPrivilege.js';
import type { Sweep } from '../plan/Plan.js';
import { protectionFor, type Protection } from '../guard/protection.js';
import { AdminFloor } from './AdminFloor.js';
import { BulkSender } from './BulkSender.js';
import { Patience } from './Patience.js';
import { Refusals } from './Refusals.js';
import { SingleSender } from './SingleSender.js';
import { MAX_READ_AGE_MS, Verifier } from './Verifier.js';
import { isOpen, leadingBatch, type Worklist } from './Worklist.js';

/** The read from which a change was just planned or checked, so that its run need not read again. */
export interface FreshRead {
  readonly at: number;
  /** The batch log's mark from before the read. */
  readonly mark: number;
  readonly sweep?: Sweep;
}

/** Writes one change, a batch at a time, taking the account's write lock for each. */
export class ChangeRun {
  readonly #worklist: Worklist;
  readonly #verifier: Verifier;
  readonly #floor: AdminFloor;
  readonly #bulk: BulkSender;
  readonly #single: SingleSender;
  readonly #patience: Patience;
  #protection: Protection | undefined;
  #mark: number;
  #sweep: Sweep | undefined;

  constructor(
    private readonly services: Services,
    private readonly ledger: Ledger,
    worklist: Worklist,
    private readonly fresh: FreshRead | undefined,
  ) {
    const verifier = new Verifier(
      services,
      ledger,
      worklist,
      (member, move) =>
        this.#protection?.(member) ??
        privilegeVeto(services.policy, ledger.change.participants, move, member),
    );
    const sending = { services, ledger, worklist, verifier, refusals: new Refusals(ledger, worklist) };
    this.#worklist = worklist;
    this.#verifier = verifier;
    const floorWasChecked = fresh && !worklist.swapsAdmins && !isExpiry(ledger.change);
    this.#floor = new AdminFloor(services, ledger, worklist, floorWasChecked ? fresh.at : 0);
    this.#bulk = new BulkSender(sending);
    this.#single = new SingleSender(sending);
    this.#patience = new Patience(services, ledger);
    this.#mark = fresh?.mark ?? 0;
    this.#sweep = worklist.swapsAdmins ? undefined : fresh?.sweep;
  }

  /** Returns when the change has ended, or between two batches once the server is stopping. */
  async run(claim: Lock): Promise<void> {
    const { store, stopping } = this.services;
    if (!this.fresh) {
      if (this.ledger.change.status === 'RUNNING') audit(this.services, 'resumed', this.ledger.change);
      this.#mark = await store.batches.mark();
      this.#verifier.recover(await store.batches.of(this.ledger.change.seq));
    }
    while (this.#worklist.open(1).length > 0 || this.#verifier.hasDoubts) {
      if (stopping.aborted) return;
      try {
        await store.withWriteLock((lock) =>
          this.#step({ assertHeld: () => [claim, lock].forEach((held) => held.assertHeld()) }),
        );
      } catch (error) {
        if (!(error instanceof UpstreamError)) throw error;
        if (!(await this.#waitOut(error))) break;
      }
      if (this.ledger.change.status === 'REJECTED') return;
    }
    await this.#finish();
  }

  async #step(lock: Lock): Promise<void> {
    const { account, policy, launchDarkly, stopping, store } = this.services;
    if (stopping.aborted) return;
    await this.#catchUp();
    this.#dropAbandoned();
    this.#protection ??= protectionFor(policy, await account.identity());
    await this.#verifier.settleDoubts();
    this.#dropAbandoned();

    const [first] = this.#worklist.open(1);
    if (!first) return;
    const inBulk = !first.alone && !this.#bulk.forbidden && launchDarkly.writer.bulkAllowed;
    const wait = launchDarkly.writer.delay(inBulk ? 'bulk' : 'single');
    if (wait > 0) throw UpstreamError.heldBack(wait);

    const sweep = inBulk && Date.now() - first.readAt < MAX_READ_AGE_MS ? this.#sweep : undefined;
    // Whatever becomes of this step, a `replaceAll*` is never sent later.
    this.#sweep = undefined;
    const size = sweep ? Infinity : inBulk ? this.#bulk.size.current : this.#single.size;
    const batch = leadingBatch(this.#worklist.open(size));
    if (!(await this.#verifier.isFresh(batch)) && !batch.every(isOpen)) return;
    const breach = await this.#floor.breach(batch);
    if (breach) return this.#stopDemotions(breach);

    try {
      await (inBulk ? this.#bulk.send(batch, lock, sweep) : this.#single.send(batch, lock));
    } finally {
      this.#mark = await store.batches.mark();
      audit(this.services, 'batch', this.ledger.change);
    }
    if (this.#bulk.forbidden && this.#single.proven) launchDarkly.writer.rememberBulkForbidden();
  }

  /** Learns what happened while this run did not hold the lock. */
  async #catchUp(): Promise<void> {
    const { history } = this.services.store;
    if ((await history.change(this.ledger.change.id))?.cancelRequested) {
      this.ledger.amend({ cancelRequested: true });
    }
    const batches = await this.services.store.batches.since(this.#mark);
    if (batches.length === 0) return;
    this.#verifier.overtakenBy(batches);
    this.#floor.checkedAt = 0;
    this.#sweep = undefined;
    this.#mark = await this.services.store.batches.mark();
  }

  /** Why the run was cut short, if it was. Temporary access whose time is up is granted to nobody else. */
  get #stopReason(): string | undefined {
    const { cancelRequested, revertAt } = this.ledger.change;
    if (cancelRequested) return REASONS.cancelled;
    return revertAt !== null && revertAt <= Date.now() ? REASONS.timeUp : undefined;
  }

  /** A change that has ended is only taken up again to settle its UNKNOWN entries. */
  get #isAbandoned(): boolean {
    return this.#stopReason !== undefined || this.ledger.change.status !== 'RUNNING';
  }

  /** Half a write is still completed, since it may have unmasked an admin. */
  #dropAbandoned(): void {
    if (!this.#isAbandoned) return;
    const reason = this.#stopReason;
    for (const { move } of this.#worklist.open()) {
      if (move.outcome !== 'PENDING' || move.leftAs) continue;
      if (reason) this.ledger.edit(move, { outcome: 'SKIPPED', reason });
      else this.ledger.fail(move, 'The write did not land.');
    }
  }

  async #stopDemotions(breach: UserError): Promise<void> {
    const { ledger } = this;
    const sent = await this.services.store.batches.of(ledger.change.seq);
    const rejects = !isExpiry(ledger.change) && sent.every(({ state }) => state === 'refused');
    if (rejects) ledger.amend({ status: 'REJECTED', refusal: [breach], finishedAt: Date.now() });
    else {
      for (const { move } of this.#worklist.open().filter(this.#floor.demotes)) {
        ledger.fail(move, breach.message);
      }
    }
    await ledger.save();
    if (rejects) audit(this.services, 'finished', ledger.change);
  }

  /** Fails what is left, and gives false, when there is no point in waiting. */
  async #waitOut(error: UpstreamError): Promise<boolean> {
    const isWanted = !this.#isAbandoned || this.#worklist.open().some(({ move }) => move.leftAs);
    if (isWanted && (await this.#patience.waitOut(error))) return true;
    for (const { move } of this.#worklist.open()) {
      if (move.outcome === 'PENDING') this.ledger.fail(move, error.message);
    }
    return false;
  }

  async #finish(): Promise<void> {
    const { ledger } = this;
    const wasRunning = ledger.change.status === 'RUNNING';
    await ledger.refreshWarnings();
    const cutShort = ledger.entries.some(
      ({ reason }) => reason === REASONS.cancelled || reason === REASONS.timeUp,
    );
    ledger.amend({
      status: cutShort ? 'CANCELLED' : statusAfterRun(ledger.counts),
      finishedAt: ledger.change.finishedAt ?? Date.now(),
    });
    await ledger.save(ledger.counts.unknown > 0 ? {} : { batchesNow: 'answered' });
    const { change } = ledger;
    // An attempt to settle UNKNOWN entries that settled none is no step.
    if (wasRunning || change.counts.unknown === 0) audit(this.services, 'finished', change);
    if (wasRunning && isExpiry(change) && change.status !== 'SUCCEEDED') {
      const { requestId, id: changeId, revertOf, counts } = change;
      this.services.log.error(
        { requestId, changeId, revertOf, counts },
        'an expiry could not restore every member',
      );
    }
  }
}
