import { jsonPatchFor } from '../../launchdarkly/instructions.js';
import { UpstreamError } from '../../launchdarkly/UpstreamError.js';
import type { Lock } from '../../store/Backend.js';
import { REASONS, remainderOf } from '../entry.js';
import { auditComment } from './auditComment.js';
import { isInvalidRequest, STRIKES } from './Refusals.js';
import { markUpdated, recordIntent, type Sending } from './Sending.js';
import { isOpen, type Task } from './Worklist.js';

const PARALLEL_WRITES = 8;
const NO_RIGHT =
  'The token lacks the right to change members. Use one with the Admin role, or with a role that may update members.';

/** Sends one JSON patch for each member, as plans below Enterprise require. */
export class SingleSender {
  /** LaunchDarkly has accepted a patch in this run. */
  proven = false;
  /** The spec allows a comment around any patch, but shows none for this route. If it is refused, patches go bare. */
  #bare = false;
  #forbidden = 0;

  constructor(private readonly sending: Sending) {}

  /** One at a time until a patch has been accepted, so that a useless token costs few requests. */
  get size(): number {
    return this.proven ? PARALLEL_WRITES : 1;
  }

  async send(batch: readonly Task[], lock: Lock): Promise<void> {
    const { services, ledger, verifier } = this.sending;
    const { change } = ledger;
    const roleIds = new Map(change.roleIds);
    const comment = this.#bare ? undefined : auditComment(change);
    const requests = batch.map((task) => ({
      task,
      body: jsonPatchFor(remainderOf(task.move), roleIds, comment),
    }));
    await recordIntent(ledger, lock, batch, { bodies: requests.map(({ body }) => body), spared: null });

    const troubles = await Promise.all(
      requests.map(({ task, body }) =>
        services.launchDarkly.writer.patchOne(task.move.memberId, body).then(
          (confirmed) => this.#accepted(task, confirmed),
          (error: unknown) => this.#failed(task, error),
        ),
      ),
    );
    await (verifier.hasDoubts ? verifier.settleDoubts() : ledger.save({ batchesNow: 'answered' }));
    const trouble = troubles.find((error, index) => error && batch[index] && isOpen(batch[index]));
    if (trouble) throw trouble;
  }

  #accepted(task: Task, confirmed: boolean): undefined {
    this.proven = true;
    if (confirmed) {
      markUpdated(this.sending, task);
    } else {
      task.misses += 1;
      this.sending.verifier.doubt(task);
    }
  }

  /** Gives back the errors that are not this member's alone. */
  #failed(task: Task, error: unknown): UpstreamError | undefined {
    if (!(error instanceof UpstreamError)) throw error;
    const { ledger, verifier, refusals } = this.sending;
    const { status, said, mayHaveLanded } = error.facts;
    if (status === 404) {
      ledger.edit(task.move, { outcome: 'SKIPPED', reason: REASONS.missing });
    } else if (status === 403) {
      const reason = this.proven
        ? (said ?? error.message)
        : `${NO_RIGHT}${said ? ` LaunchDarkly said: ${said}` : ''}`;
      this.#forbidden += 1;
      if (!this.proven && this.#forbidden >= STRIKES) {
        return new UpstreamError(error.code, reason, error.facts);
      }
      ledger.fail(task.move, reason);
    } else if (isInvalidRequest(error)) {
      if (!this.proven) this.#bare = !this.#bare;
      if (this.proven || !this.#bare) refusals.refused(task, error);
    } else {
      if (mayHaveLanded) verifier.doubt(task);
      return error;
    }
    return undefined;
  }
}
