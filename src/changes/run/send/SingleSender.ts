import { type JsonPatch, jsonPatchFor } from '../../../launchdarkly/instructions.js';
import { UpstreamError, upstreamError } from '../../../launchdarkly/UpstreamError.js';
import type { Lock } from '../../model/ChangeStore.js';
import { type Move, remainderOf } from '../../model/entry.js';
import { patchOperationOf } from '../../model/operations.js';
import { VERDICTS } from '../../model/verdict.js';
import { auditComment } from '../../record/audit.js';
import { targetOf } from '../Worklist.js';
import { STRIKES } from './Halving.js';
import { Sender } from './Sender.js';

const PARALLEL_WRITES = 8;
const NO_RIGHT =
  'The token lacks the right to change members. Use one with the Admin role, or with a role that may update members.';

/** Sends one JSON patch for each member, as plans below Enterprise require. */
export class SingleSender extends Sender {
  /** LaunchDarkly has accepted a patch in this run. */
  proven = false;
  /** The spec allows a comment around any patch, but shows none for this route. If it is refused, patches go bare. */
  #bare = false;
  #forbidden = 0;

  /** One at a time until a patch has been accepted, so that a useless token costs few requests. */
  get batchSize(): number {
    return this.proven && this.run.turns.mayOverlap ? PARALLEL_WRITES : 1;
  }

  async send(batch: readonly Move[], lock: Lock): Promise<void> {
    const { journal } = this.run;
    const roleIds = new Map(journal.change.roleIds);
    const comment = this.#bare ? undefined : auditComment(journal.change);
    const bodyOf = (move: Move): JsonPatch => jsonPatchFor(remainderOf(move), roleIds, comment);
    const requests = batch.map((move) => ({ moves: [move] as const, body: bodyOf(move) }));
    await journal.beginBatch(requests, lock);
    const troubles = await Promise.all(requests.map(({ moves, body }) => this.#patch(moves[0], body)));
    journal.batchEnded('answered');
    await this.verifier.readBack(batch);
    const trouble = troubles.find((error, index) => error && batch[index]?.state.name !== 'settled');
    if (trouble) throw trouble;
  }

  /** Gives back the errors that are not this member's alone. */
  async #patch(move: Move, body: JsonPatch): Promise<UpstreamError | void> {
    const { launchDarkly, journal } = this.run;
    const reply = await launchDarkly.writer.patchOne(move.memberId, body).catch(upstreamError);
    if (!(reply instanceof UpstreamError)) {
      this.proven = true;
      this.halving.given(targetOf(move));
      const operations = patchOperationOf(move);
      return journal.answer([move], { kind: reply ? 'confirmed' : 'unclear', operations });
    }
    this.unanswered([move], reply);
    const { status, said } = reply.facts;
    if (status === 404) return journal.stop([move], VERDICTS.missing);
    if (status === 403) {
      const reason = this.proven
        ? (said ?? reply.message)
        : NO_RIGHT + (said ? ` LaunchDarkly said: ${said}` : '');
      if (++this.#forbidden >= STRIKES && !this.proven) {
        return new UpstreamError(reply.code, reason, reply.facts);
      }
      return journal.dispatch([move], { type: 'refused', reason, isFinal: true });
    }
    if (!reply.isInvalidRequest) return reply;
    if (!this.proven) this.#bare = !this.#bare;
    if (this.proven || !this.#bare) this.refuse(move, reply);
  }
}
