import type { Change, Status, UserError } from '../store/records.js';
import { isMove, pendingMoves, REASONS } from './entries.js';
import { changeNotFound, Problems, userError } from './input/Problems.js';
import { checkWait } from './input/readOptions.js';
import { Ledger, Superseded } from './Ledger.js';
import { movesWithMissingRoles } from './missingRoles.js';
import type { Caller, ChangeResult, Pipeline } from './Pipeline.js';
import { adminGuard } from './plan/guards.js';
import { protectionFor } from './plan/protection.js';
import { expireIfOld } from './planExpiry.js';
import { reconcile } from './reconcile.js';
import type { Runner } from './run/Runner.js';
import { resultOf } from './Submissions.js';
import { waitForChange } from './watchChange.js';

/** Long enough for the usual batch to end, so that the answer mostly says CANCELLED already. */
const CANCEL_WAIT_MS = 3000;

/** What callers can do with a change that is already on record. */
export class Decisions {
  constructor(
    private readonly pipeline: Pipeline,
    private readonly runner: Runner,
  ) {}

  apply(caller: Caller, id: string, waitSeconds: number): Promise<ChangeResult> {
    const problems = new Problems();
    checkWait(waitSeconds, ['waitSeconds'], problems);
    return this.#decide(id, { verb: 'applied', from: ['PLANNED'], problems }, (change) =>
      this.#start(caller, change, waitSeconds),
    );
  }

  cancel(id: string): Promise<ChangeResult> {
    const from = ['PLANNED', 'AWAITING_APPROVAL', 'RUNNING'] as const;
    return this.#decide(id, { verb: 'cancelled', from, problems: new Problems() }, async (change) => {
      const { pipeline } = this;
      if (change.status === 'RUNNING') {
        if (!(await pipeline.store.requestCancel(change))) throw new Superseded();
        return resultOf(await waitForChange(pipeline, change, Date.now() + CANCEL_WAIT_MS));
      }
      const ledger = await Ledger.load(pipeline, change);
      for (const move of pendingMoves(ledger.entries))
        ledger.edit(move, { outcome: 'SKIPPED', reason: REASONS.cancelled });
      ledger.refreshWarnings();
      ledger.amend({ status: 'CANCELLED', finishedAt: Date.now(), refusal: [] });
      await ledger.save();
      return resultOf(ledger.change);
    });
  }

  /** Loads the change and checks its state. If another request moves it on first, the answer is given anew. */
  async #decide(
    id: string,
    rule: { verb: string; from: readonly Status[]; problems: Problems },
    decide: (change: Change) => Promise<ChangeResult>,
  ): Promise<ChangeResult> {
    const { verb, from, problems } = rule;
    const found = await this.pipeline.store.history.change(id.trim());
    if (!found) problems.errors.push(changeNotFound(id));
    if (!found || problems.any) return { change: null, userErrors: problems.errors };
    try {
      const change = await expireIfOld(this.pipeline, found);
      return from.includes(change.status)
        ? await decide(change)
        : { change, userErrors: [wrongState(change, verb, from)] };
    } catch (error) {
      if (error instanceof Superseded) return this.#decide(id, rule, decide);
      throw error;
    }
  }

  /** Reads the plan's members again and runs the guards on what would be written now. */
  async #start(caller: Caller, change: Change, waitSeconds: number): Promise<ChangeResult> {
    const { pipeline } = this;
    const { launchDarkly, store, policy, account } = pipeline;
    const deadline = Date.now() + waitSeconds * 1000;
    const protection = protectionFor(policy, await account.identity());
    const ledger = await Ledger.load(pipeline, change);
    const read = { at: Date.now(), mark: await store.batches.mark() };
    const listed = ledger.entries
      .filter(isMove)
      .filter(({ outcome, parts }) => outcome === 'PENDING' || (outcome === 'UNCHANGED' && parts.length > 0));
    const members = await launchDarkly.members.find(listed.map(({ memberId }) => memberId));
    for (const move of listed)
      ledger.edit(move, reconcile(move, members.byId.get(move.memberId), false, protection));
    for (const [move, reason] of await movesWithMissingRoles(pendingMoves(ledger.entries), launchDarkly)) {
      ledger.fail(move, reason);
    }

    const refusal = await adminGuard(pendingMoves(ledger.entries), pipeline, members);
    const isNew = change.participants.every(({ name }) => name !== caller.actor.name);
    ledger.refreshWarnings();
    ledger.amend({
      refusal,
      requestId: caller.requestId,
      participants: isNew ? [...change.participants, caller.actor] : change.participants,
      ...(refusal.length > 0 ? { status: 'REJECTED', finishedAt: Date.now() } : { status: 'RUNNING' }),
    });
    await ledger.save();
    if (refusal.length === 0) this.runner.start(change.seq, { ...read, entries: ledger.entries });
    return resultOf(await waitForChange(pipeline, ledger.change, deadline));
  }
}

function wrongState({ status }: Change, verb: string, from: readonly Status[]): UserError {
  return status === 'EXPIRED'
    ? userError('PLAN_EXPIRED', ['id'], 'This plan has expired. Make a new one.')
    : userError(
        'INVALID_STATE',
        ['id'],
        `This change is ${status}. It can only be ${verb} while ${from.join(' or ')}.`,
      );
}
