import { instructedParts, instructionsFor } from '../../launchdarkly/instructions.js';
import type { BulkReply } from '../../launchdarkly/MemberWriter.js';
import { UpstreamError } from '../../launchdarkly/UpstreamError.js';
import type { Lock } from '../../store/Backend.js';
import { remainderOf } from '../entry.js';
import type { Sweep } from '../plan/Plan.js';
import { auditComment } from './auditComment.js';
import { BatchSize } from './BatchSize.js';
import { isInvalidRequest } from './Refusals.js';
import { markUpdated, recordIntent, type Sending } from './Sending.js';
import { SweepAudit } from './SweepAudit.js';
import { isOpen, type Task } from './Worklist.js';

/** Sends batches as semantic patches, and works out what each answer means for each member. */
export class BulkSender {
  readonly size = new BatchSize();
  /** The route gave 403 in this run. */
  forbidden = false;
  #clearThroughRole = false;
  #rechecked = false;

  constructor(private readonly sending: Sending) {}

  /** With a sweep, the batch is the whole change and goes as its one `replaceAll*` instruction. */
  async send(batch: readonly Task[], lock: Lock, sweep?: Sweep): Promise<void> {
    const { services, ledger, verifier } = this.sending;
    const updates = batch.map(({ move }) => remainderOf(move));
    const instructions = sweep ? [sweep.instruction] : instructionsFor(updates, this.#clearThroughRole);
    const body = { comment: auditComment(ledger.change), instructions };
    await recordIntent(ledger, lock, batch, { bodies: [body], spared: sweep?.spared ?? null });

    const audit = sweep && batch[0] && new SweepAudit(ledger, sweep.spared, batch[0].move);
    let reply: BulkReply;
    try {
      reply = await services.launchDarkly.writer.patchMany(body);
    } catch (error) {
      if (!(error instanceof UpstreamError)) throw error;
      if (!error.facts.mayHaveLanded) return this.#refused(batch, error, sweep !== undefined);
      if (error.facts.timedOut) this.size.timedOut(batch.length);
      for (const task of batch) verifier.doubt(task);
      verifier.audit = audit;
      audit?.suspectEveryone();
      await verifier.settleDoubts();
      if (batch.some(isOpen)) throw error;
      return;
    }

    this.size.accepted();
    this.#rechecked = false;
    for (const task of batch) this.#read(reply, task);
    if (verifier.hasDoubts) audit?.suspectEveryone();
    audit?.noteListed(reply.updated);
    verifier.audit = audit?.suspects.size ? audit : undefined;
    await (verifier.hasDoubts ? verifier.settleDoubts() : ledger.save({ batchesNow: 'answered' }));
  }

  /**
   * The reply does not say which of a member's instructions it means, so it only settles those with one.
   * A member who has been left half written is always read back.
   */
  #read(reply: BulkReply, task: Task): void {
    const { move } = task;
    const listed = reply.updated.has(move.memberId);
    const refusal = reply.refused.get(move.memberId);
    const isPlain = !move.leftAs && instructedParts(move).length === 1;
    if (isPlain && listed && refusal === undefined) {
      markUpdated(this.sending, task);
    } else if (isPlain && !listed && refusal !== undefined) {
      this.sending.ledger.fail(move, refusal);
    } else {
      task.misses += 1;
      task.refusal = refusal;
      if (listed) this.sending.refusals.accepted(task);
      this.sending.verifier.doubt(task);
    }
  }

  /** Nothing was written. Each call takes one step towards a request that LaunchDarkly will accept. */
  async #refused(batch: readonly Task[], error: UpstreamError, wasSweep: boolean): Promise<void> {
    const { ledger, verifier, worklist, refusals } = this.sending;
    await ledger.save({ batchesNow: 'refused' });
    if (error.code === 'UPSTREAM_FORBIDDEN') {
      this.forbidden = true;
      return;
    }
    if (!isInvalidRequest(error)) throw error;
    if (wasSweep) return;

    if (error.facts.status !== 413) {
      if (!this.#clearThroughRole && batch.some((task) => sendsEmpty(task, 'customRoles'))) {
        this.#clearThroughRole = true;
        return;
      }
      if (!this.#rechecked) {
        await verifier.recheck(batch);
        this.#rechecked = true;
        if (!batch.every(isOpen)) return;
      }
    }
    const [only] = batch;
    if (!only || batch.length > 1) return this.size.refused(batch.length);
    this.size.foundCulprit();
    if (!sendsEmpty(only, 'roleAttributes')) return refusals.refused(only, error);
    // An empty map may be refused like an empty list. A JSON patch is known to take one.
    for (const task of worklist.open()) task.alone ||= sendsEmpty(task, 'roleAttributes');
  }
}

function sendsEmpty({ move }: Task, part: 'customRoles' | 'roleAttributes'): boolean {
  return move.after[part].length === 0 && instructedParts(remainderOf(move)).includes(part);
}
