import { chunksOf } from '../../../common/page.js';
import { instructedParts, type Instruction, instructionsFor } from '../../../launchdarkly/instructions.js';
import type { BulkReply } from '../../../launchdarkly/MemberWriter.js';
import { CUT_OFF_MS } from '../../../launchdarkly/timing.js';
import { UpstreamError, upstreamError } from '../../../launchdarkly/UpstreamError.js';
import type { Lock } from '../../model/ChangeStore.js';
import { isHalfPatched, isSettled, type Move, remainderOf } from '../../model/entry.js';
import { patchOperationOf } from '../../model/operations.js';
import type { ReplaceAll } from '../../plan/Plan.js';
import { auditComment } from '../../record/audit.js';
import { ReplaceAllAudit } from '../ReplaceAllAudit.js';
import { isWaiting, targetOf } from '../Worklist.js';
import { Sender } from './Sender.js';

const PARALLEL_WRITES = 3;

/** Sends batches as semantic patches, and works out what each answer means for each member. */
export class BulkSender extends Sender {
  /** The route gave 403 in this run. */
  forbidden = false;
  #lastWentWell = false;
  #clearThroughRole = false;
  #rechecked = false;

  /** Several requests go at once only after one has been accepted, so that a bad one is not paid for several times. */
  get batchSize(): number {
    const { turns, launchDarkly } = this.run;
    const room = this.#lastWentWell && turns.mayOverlap ? launchDarkly.writer.room('bulk') : 1;
    return this.halving.size * Math.max(1, Math.min(room, PARALLEL_WRITES));
  }

  /** With `replaceAll`, the batch is the whole change and goes as that one instruction. */
  async send(batch: readonly Move[], lock: Lock, replaceAll?: ReplaceAll): Promise<void> {
    const { launchDarkly, clock, journal } = this.run;
    const comment = auditComment(journal.change);
    const instructionsOf = (moves: Move[]): Instruction[] =>
      replaceAll ? [replaceAll.instruction] : instructionsFor(moves.map(remainderOf), this.#clearThroughRole);
    const chunks = chunksOf(batch, replaceAll ? batch.length : this.halving.size);
    const requests = chunks.map((moves) => ({
      moves,
      body: { comment, instructions: instructionsOf(moves) },
    }));
    await journal.beginBatch(requests, lock, replaceAll?.spared);

    const audit = replaceAll && batch[0] && new ReplaceAllAudit(journal, replaceAll.spared, batch[0]);
    const failures: { moves: Move[]; error: UpstreamError; at: number }[] = [];
    const exchanges = requests.map(async ({ moves, body }) => {
      const reply = await launchDarkly.writer.patchMany(body).catch(upstreamError);
      if (reply instanceof UpstreamError) failures.push({ moves, error: reply, at: clock.now() });
      else this.#accepted(moves, reply, audit);
    });
    await Promise.all(exchanges);
    for (const { moves, error } of failures) {
      if (error.facts.mayHaveLanded && error.facts.timedOut) this.halving.timedOut(moves.length);
      this.unanswered(moves, error);
    }
    const refusals = failures.flatMap(({ error }) => (error.facts.mayHaveLanded ? [] : error));
    this.#lastWentWell = failures.length === 0;
    journal.batchEnded(refusals.length === requests.length ? 'refused' : 'answered');
    if (refusals[0] && requests.length === 1) {
      return this.#refused(batch, refusals[0], replaceAll !== undefined);
    }

    const unread = await this.verifier.readBack(batch, audit).catch(upstreamError);
    const lost = failures.find(({ moves, error }) => error.facts.mayHaveLanded && !moves.every(isSettled));
    if (replaceAll && lost) journal.replaceAllMayLand(lost.at + CUT_OFF_MS);
    // Any other refusal is met again by a request that goes alone, and dealt with then.
    const trouble = unread ?? refusals.find(({ isTransient }) => isTransient) ?? lost?.error;
    if (trouble) throw trouble;
  }

  /** The reply does not say which of a member's instructions it means, so it only settles those with one. */
  #accepted(moves: readonly Move[], reply: BulkReply, audit: ReplaceAllAudit | undefined): void {
    const { journal, clock } = this.run;
    this.halving.accepted();
    this.#rechecked = false;
    for (const move of moves) {
      const [listed, refusal] = [reply.updated.has(move.memberId), reply.refused.get(move.memberId)];
      const isPlain = !isHalfPatched(move) && instructedParts(remainderOf(move)).length === 1;
      const operations = patchOperationOf(move);
      if (listed) this.halving.given(targetOf(move));
      const omitted = !listed && refusal === undefined;
      if (isPlain && listed && refusal === undefined) {
        journal.answer([move], { kind: 'confirmed', operations });
      } else if (isPlain && !listed && refusal !== undefined) {
        journal.dispatch([move], { type: 'refused', reason: refusal, isFinal: true });
      } else journal.answer([move], { kind: 'unclear', refusal, operations, omitted });
    }
    audit?.noteListed(reply.updated, clock.now());
  }

  /** Nothing was written. Each call takes one step towards a request that LaunchDarkly will accept. */
  async #refused(batch: readonly Move[], error: UpstreamError, wasReplaceAll: boolean): Promise<void> {
    const { journal, worklist } = this.run;
    await journal.flush();
    this.forbidden = error.code === 'UPSTREAM_FORBIDDEN';
    if (!this.forbidden && !error.isInvalidRequest) throw error;
    if (this.forbidden || wasReplaceAll) return;

    const isTooLarge = error.facts.status === 413;
    if (!isTooLarge && !this.#clearThroughRole && batch.some(sendsEmpty('customRoles'))) {
      this.#clearThroughRole = true;
      return;
    }
    if (!isTooLarge && !this.#rechecked) {
      const targets = batch.map(targetOf);
      await this.verifier.recheck(batch);
      this.#rechecked = true;
      if (batch.some((move, index) => !isWaiting(move) || targetOf(move) !== targets[index])) return;
    }
    const [only] = batch;
    if (this.halving.halves(batch.length) || !only) return;
    if (!sendsEmpty('roleAttributes')(only)) return this.refuse(only, error);
    // An empty map may be refused like an empty list. A JSON patch is known to take one.
    journal.dispatch(worklist.in(['waiting']).filter(sendsEmpty('roleAttributes')), { type: 'isolated' });
  }
}

function sendsEmpty(part: 'customRoles' | 'roleAttributes'): (move: Move) => boolean {
  return (move) => move.after[part].length === 0 && instructedParts(remainderOf(move)).includes(part);
}
