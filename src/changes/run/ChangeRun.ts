import type { WriteRoute } from '../../launchdarkly/MemberWriter.js';
import { TEAM_BATCH_SIZE } from '../../launchdarkly/teamPatches.js';
import { UpstreamError, upstreamError } from '../../launchdarkly/UpstreamError.js';
import type { Lock } from '../model/ChangeStore.js';
import { idsOf, isHalfPatched, isMove, type Move } from '../model/entry.js';
import { failed, type Verdict, VERDICTS } from '../model/verdict.js';
import type { ReplaceAll } from '../plan/Plan.js';
import { audit } from '../record/audit.js';
import { nextUpdate } from '../record/watchChange.js';
import { AdminFloor } from './AdminFloor.js';
import { finishRun } from './finishRun.js';
import { RetryDeadline } from './RetryDeadline.js';
import type { Run } from './Run.js';
import { movesIn } from './RunJournal.js';
import { BulkSender } from './send/BulkSender.js';
import { Halving } from './send/Halving.js';
import { SingleSender } from './send/SingleSender.js';
import { TeamSender } from './send/TeamSender.js';
import { Verifier } from './Verifier.js';
import { isWaiting, mustGoAlone, REQUEST_SIZE } from './Worklist.js';

const MOST_MEMBERS_TO_OVERLAP = 50;

/** Writes one change, a batch at a time, taking the account's write lock for each. */
export class ChangeRun {
  readonly #verifier: Verifier;
  readonly #floor: AdminFloor;
  readonly #bulk: BulkSender;
  readonly #single: SingleSender;
  readonly #teams: TeamSender;
  readonly #retryDeadline: RetryDeadline;
  #mark: number;
  #replaceAll: ReplaceAll | undefined;
  #overlaps = false;

  constructor(private readonly run: Run) {
    const halving = new Halving(REQUEST_SIZE);
    this.#verifier = new Verifier(run);
    this.#floor = new AdminFloor(run);
    this.#bulk = new BulkSender(run, this.#verifier, halving);
    this.#single = new SingleSender(run, this.#verifier, halving);
    this.#teams = new TeamSender(run, this.#verifier, new Halving(TEAM_BATCH_SIZE));
    this.#retryDeadline = new RetryDeadline(run);
    this.#mark = run.fresh?.mark ?? 0;
    this.#replaceAll = run.worklist.swapsAdmins ? undefined : run.fresh?.replaceAll;
  }

  /** Returns when this run can do no more, or between two batches once the server is stopping. */
  async proceed(claim: Lock): Promise<void> {
    const { stopping, clock, turns, journal, fresh } = this.run;
    if (!fresh) await this.#recover();
    for (let dueAt = this.#nextStepAt; dueAt < Infinity; dueAt = this.#nextStepAt) {
      if (dueAt > clock.now()) await nextUpdate(this.run, journal.change.id, dueAt - clock.now()).arrived;
      if (stopping.aborted) return;
      try {
        await this.#locked((lock) =>
          this.#step({ assertHeld: () => [claim, lock].forEach((held) => held.assertHeld()) }),
        );
      } catch (error) {
        if (!(error instanceof UpstreamError)) throw error;
        if (error.facts.status === 409) turns.stopOverlapping();
        if (!(await this.#waitOut(error))) break;
      }
      if (journal.change.status === 'REJECTED') return;
    }
    journal.amend((await fresh?.advice) ?? {});
    await finishRun(this.run);
  }

  #locked(work: (lock: Lock) => Promise<void> | void): Promise<void> {
    const { journal } = this.run;
    this.#overlaps = this.#mayOverlap();
    return journal.withLock(this.#overlaps ? idsOf(journal.entries) : undefined, work);
  }

  /** Only a change whose members are all known, and that leaves the number of admins alone. */
  #mayOverlap(): boolean {
    const { journal, worklist, fresh } = this.run;
    if (journal.entries.length > MOST_MEMBERS_TO_OVERLAP || !fresh || fresh.replaceAll) return false;
    return journal.entries.filter(isMove).every((move) => worklist.adminShift(move) === 0);
  }

  async #recover(): Promise<void> {
    const { store, journal } = this.run;
    if (journal.change.status === 'RUNNING') audit(this.run, 'resumed', journal.change);
    await this.#locked(async () => this.#verifier.recover(await store.batches.of(journal.change.seq)));
    this.#mark = await store.batches.mark();
  }

  get #nextStepAt(): number {
    return this.#nextToWrite() || this.#isOnlyRepeatsLeft() ? 0 : this.#verifier.nextReadAt;
  }

  /** After a lost reply, nobody else is put in doubt until it is known what became of it. */
  #nextToWrite(): Move | undefined {
    return this.#verifier.answersInDoubt.includes('lost') ? undefined : this.run.worklist.ready(1)[0];
  }

  #isOnlyRepeatsLeft(): boolean {
    const { worklist } = this.run;
    return worklist.in(['waiting'], 1).length === 0 && worklist.in(['repeating'], 1).length > 0;
  }

  async #step(lock: Lock): Promise<void> {
    const { account, stopping, worklist } = this.run;
    if (stopping.aborted) return;
    await this.#catchUp();
    this.#dropAbandoned();
    await account.identity();
    await this.#verifier.readDoubts();
    this.#dropAbandoned();
    const first = this.#nextToWrite();
    // Repeats join their timelines last, so that a change which is rejected before its first write has done nothing.
    if (!first) return this.#isOnlyRepeatsLeft() ? this.#repeat(worklist.in(['repeating'])) : undefined;
    switch (worklist.phaseOf(first).kind) {
      case 'member':
        return this.#patchMembers(first, lock);
      case 'teams':
        return this.#patchTeams(lock);
      case 'blocked':
        return this.#failBlocked(worklist.ready());
    }
  }

  /** Nothing is written, but a step on a timeline can unmake a lasting admin all the same. */
  async #repeat(moves: readonly Move[]): Promise<void> {
    if (await this.#keepsAdmins(moves)) await this.#verifier.read(moves);
  }

  async #patchMembers(first: Move, lock: Lock): Promise<void> {
    const { launchDarkly, worklist } = this.run;
    const inBulk = !mustGoAlone(first) && !this.#bulk.forbidden && launchDarkly.writer.bulkAllowed;
    const sender = inBulk ? this.#bulk : this.#single;
    this.#mindRateLimit(inBulk ? 'bulk' : 'single');

    const replaceAll = inBulk && this.#verifier.isFresh(first) ? this.#replaceAll : undefined;
    // Whatever becomes of this step, a `replaceAll*` is never sent later.
    this.#replaceAll = undefined;
    const batch = worklist.leadingBatch(worklist.ready(replaceAll ? Infinity : sender.batchSize));
    await this.#verifier.freshen(batch);
    if (!(await this.#mayGo(batch)) || batch.some((move) => worklist.phaseOf(move).kind !== 'member')) return;
    await this.#send(() => sender.send(batch, lock, replaceAll));
    if (this.#bulk.forbidden && this.#single.proven) launchDarkly.writer.rememberBulkForbidden();
  }

  async #patchTeams(lock: Lock): Promise<void> {
    this.#mindRateLimit('team');
    const requests = this.#teams.pick();
    const batch = movesIn(requests);
    await this.#verifier.freshen(batch);
    await this.#verifier.freshenTeams(requests);
    if ((await this.#mayGo(batch)) && this.#teams.stillWants(requests)) {
      await this.#send(() => this.#teams.send(requests, lock));
    }
  }

  /** They are read once more: what could not be written may have come about anyway, and an end can do without a team. */
  async #failBlocked(moves: readonly Move[]): Promise<void> {
    await this.#verifier.read(moves);
    for (const move of moves) {
      const phase = this.run.worklist.phaseOf(move);
      if (phase.kind === 'blocked') this.run.journal.stop([move], failed(phase.reason));
    }
  }

  #mindRateLimit(route: WriteRoute): void {
    const wait = this.run.launchDarkly.writer.delay(route);
    if (wait > 0) throw UpstreamError.heldBack(wait);
  }

  /** The last checks, after the batch's members have been read. */
  async #mayGo(batch: readonly Move[]): Promise<boolean> {
    // A read has shown an admin, so the next turn is taken alone.
    if (this.#overlaps && !this.#mayOverlap()) return false;
    if (batch.every(isWaiting) && !(await this.#keepsAdmins(batch))) return false;
    // The reads may have taken the change past its end.
    this.#dropAbandoned();
    return batch.every(isWaiting);
  }

  async #send(send: () => Promise<void>): Promise<void> {
    const { turns, store, journal } = this.run;
    const { urgency, readsWhenPlanned } = journal.rules;
    const trouble = await (readsWhenPlanned ? send() : turns.send(urgency, send)).catch(upstreamError);
    await journal.flush();
    this.#mark = await store.batches.mark();
    audit(this.run, 'batch', journal.change);
    if (trouble instanceof UpstreamError) throw trouble;
  }

  /** Learns what happened while this run did not hold the lock. */
  async #catchUp(): Promise<void> {
    const { store, journal } = this.run;
    const stored = await store.history.change(journal.change.id);
    if (stored?.cancelRequested) journal.amend({ cancelRequested: true });
    const batches = await store.batches.since(this.#mark);
    if (batches.length === 0) return;
    this.#verifier.overtakenBy(batches);
    this.#floor.overtaken();
    this.#replaceAll = undefined;
    this.#mark = await store.batches.mark();
  }

  get #isTimeUp(): boolean {
    return (this.run.journal.change.revertAt ?? Infinity) <= this.run.clock.now();
  }

  /** Why nobody else is to be written, if so. A change that has ended is only taken up again to settle its UNKNOWN entries. */
  get #abandoned(): Verdict | undefined {
    const { cancelRequested, status } = this.run.journal.change;
    if (cancelRequested) return VERDICTS.cancelled;
    if (this.#isTimeUp) return VERDICTS.timeUp;
    return status === 'RUNNING' ? undefined : VERDICTS.notLanded;
  }

  /** Half a write is still completed, since it may have unmasked an admin. Once its time is up, the expiry sees to that. */
  #isStillWanted = (move: Move): boolean => isHalfPatched(move) && !this.#isTimeUp;

  #dropAbandoned(): void {
    const verdict = this.#abandoned;
    if (verdict) this.#stopUnsent((move) => !this.#isStillWanted(move), verdict);
  }

  #stopUnsent(which: (move: Move) => boolean, verdict: Verdict): void {
    this.run.journal.stop(this.run.worklist.in(['waiting', 'repeating']).filter(which), verdict);
  }

  /** Where `minAdmins` would be broken, it stops the demotions, or all of a change that has written nothing. */
  async #keepsAdmins(batch: readonly Move[]): Promise<boolean> {
    const { journal, store } = this.run;
    const breach = await this.#floor.breach(batch);
    if (!breach) return true;
    if ((await store.batches.of(journal.change.seq)).some(({ state }) => state !== 'refused')) {
      this.#stopUnsent(this.#floor.demotes, failed(breach.message, 'NOT_ALLOWED'));
    } else {
      await journal.flush();
      audit(this.run, 'finished', await journal.end('REJECTED', { refusal: [breach] }));
    }
    return false;
  }

  /** Stops what is left, and gives false, when there is no point in waiting. */
  async #waitOut(error: UpstreamError): Promise<boolean> {
    const { journal, worklist } = this.run;
    const abandoned = this.#abandoned;
    const reason = error.message;
    if (journal.rules.mustFinish) {
      await this.#locked(() => journal.dispatch(worklist.in(['waiting']), { type: 'delayed', reason }));
    }
    const isWanted = !abandoned || error.facts.lags || worklist.open().some(this.#isStillWanted);
    if (isWanted && (await this.#retryDeadline.waitOut(error))) {
      // What a member would gain may have changed during the wait.
      if (journal.change.onlyReduce) this.#verifier.readAgain(worklist.in(['waiting']));
      return true;
    }
    await this.#locked(() => journal.stop(worklist.open(), (!isWanted && abandoned) || failed(reason)));
    return false;
  }
}
