import { instructedParts, instructionsFor } from '../../launchdarkly/instructions.js';
import type { BulkReply } from '../../launchdarkly/MemberWriter.js';
import { UpstreamError, upstreamError } from '../../launchdarkly/UpstreamError.js';
import type { Lock } from '../../store/Backend.js';
import { isHalfPatched, remainderOf } from '../entry.js';
import { CUT_OFF_MS, failed } from '../entryState.js';
import { patchLegOf } from '../legs.js';
import type { Sweep } from '../plan/Plan.js';
import { auditComment } from './auditComment.js';
import { BatchSize } from './BatchSize.js';
import { isInvalidRequest } from './Refusals.js';
import type { Sending } from './Sending.js';
import { SweepAudit } from './SweepAudit.js';
import { BATCH_SIZE, isWaiting, targetOf, type Task } from './Worklist.js';

/** Sends batches as semantic patches, and works out what each answer means for each member. */
export class BulkSender {
  readonly size = new BatchSize(BATCH_SIZE);
  /** The route gave 403 in this run. */
  forbidden = false;
  #clearThroughRole = false;
  #rechecked = false;

  constructor(private readonly sending: Sending) {}

  /** With a sweep, the batch is the whole change and goes as its one `replaceAll*` instruction. */
  async send(batch: readonly Task[], lock: Lock, sweep?: Sweep): Promise<void> {
    const { services, ledger, recorder, verifier } = this.sending;
    const moves = batch.map(({ move }) => move);
    const instructions = sweep
      ? [sweep.instruction]
      : instructionsFor(moves.map(remainderOf), this.#clearThroughRole);
    const body = { comment: auditComment(ledger.change), instructions };
    await recorder.intend(moves, { bodies: [body], spared: sweep?.spared ?? null }, lock);

    const audit = sweep && moves[0] && new SweepAudit(ledger, sweep.spared, moves[0]);
    const reply = await services.launchDarkly.writer.patchMany(body).catch(upstreamError);
    const at = services.clock.now();
    if (reply instanceof UpstreamError) {
      if (!reply.facts.mayHaveLanded) return this.#refused(batch, reply, sweep !== undefined);
      if (reply.facts.timedOut) this.size.timedOut(batch.length);
      for (const move of moves) ledger.tell(move, { type: 'answered', at, answer: { kind: 'lost' } });
    } else {
      this.size.accepted();
      this.#rechecked = false;
      for (const task of batch) this.#read(reply, task, at);
      audit?.noteListed(reply.updated, at);
    }
    recorder.batchEnded('answered');
    verifier.follow(batch, audit);
    const isLost = (): boolean =>
      reply instanceof UpstreamError && moves.some(({ state }) => state.phase !== 'settled');
    try {
      await verifier.readDoubts();
    } finally {
      if (sweep && isLost()) recorder.sweepMayLand(at + CUT_OFF_MS);
    }
    if (isLost()) throw reply;
  }

  /** The reply does not say which of a member's instructions it means, so it only settles those with one. */
  #read(reply: BulkReply, { move }: Task, at: number): void {
    const { ledger, refusals } = this.sending;
    const listed = reply.updated.has(move.memberId);
    const refusal = reply.refused.get(move.memberId);
    const isPlain = !isHalfPatched(move) && instructedParts(remainderOf(move)).length === 1;
    const legs = patchLegOf(move);
    if (listed) refusals.accepted(move);
    if (isPlain && listed && refusal === undefined) ledger.tell(move, { type: 'confirmed', at, legs });
    else if (isPlain && !listed && refusal !== undefined) {
      ledger.tell(move, { type: 'stopped', verdict: failed(refusal) });
    } else ledger.tell(move, { type: 'answered', at, answer: { kind: 'unclear', refusal, legs } });
  }

  /** Nothing was written. Each call takes one step towards a request that LaunchDarkly will accept. */
  async #refused(batch: readonly Task[], error: UpstreamError, wasSweep: boolean): Promise<void> {
    const { ledger, recorder, verifier, worklist, refusals } = this.sending;
    for (const { move } of batch) ledger.tell(move, { type: 'returned' });
    recorder.batchEnded('refused');
    await recorder.save();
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
        const targets = batch.map(({ move }) => targetOf(move));
        await verifier.recheck(batch);
        this.#rechecked = true;
        if (batch.some((task, index) => !isWaiting(task) || targetOf(task.move) !== targets[index])) return;
      }
    }
    const [only] = batch;
    if (!only || batch.length > 1) return this.size.refused(batch.length);
    this.size.foundCulprit();
    if (!sendsEmpty(only, 'roleAttributes')) return refusals.refused(only, error);
    // An empty map may be refused like an empty list. A JSON patch is known to take one.
    for (const task of worklist.waiting()) {
      if (sendsEmpty(task, 'roleAttributes')) ledger.tell(task.move, { type: 'isolated' });
    }
  }
}

function sendsEmpty({ move }: Task, part: 'customRoles' | 'roleAttributes'): boolean {
  return move.after[part].length === 0 && instructedParts(remainderOf(move)).includes(part);
}
