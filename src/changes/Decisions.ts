import type { Change, Review, Status, UserError } from './change.js';
import { audit } from './record/audit.js';
import { pendingMoves, REASONS } from './entry.js';
import { isExpiry } from './expiryActor.js';
import { changeNotFound, type Maybe, Problems, userError } from './input/Problems.js';
import { checkWait, readComment } from './input/readOptions.js';
import { Ledger, Superseded } from './record/Ledger.js';
import type { Caller, ChangeResult, Services } from './Services.js';
import { adminGuard } from './guard/guards.js';
import { isLimited, privilegeGuard } from './guard/leastPrivilege.js';
import { needsApproval } from './guard/needsApproval.js';
import { expireIfOld } from './guard/stalePlans.js';
import { recheckPlan } from './plan/recheckPlan.js';
import type { Runner } from './run/Runner.js';
import { resultOf } from './Submissions.js';
import { waitForChange } from './record/watchChange.js';

/** Long enough for the usual batch to end, so that the answer mostly says CANCELLED already. */
const CANCEL_WAIT_MS = 3000;

const ALLOWED_FROM = {
  applied: ['PLANNED'],
  approved: ['AWAITING_APPROVAL'],
  rejected: ['AWAITING_APPROVAL'],
  cancelled: ['PLANNED', 'AWAITING_APPROVAL', 'RUNNING'],
} satisfies Record<string, Status[]>;

type Decision = keyof typeof ALLOWED_FROM;

/** What callers can do with a change that is already on record. */
export class Decisions {
  constructor(
    private readonly services: Services,
    private readonly runner: Runner,
  ) {}

  apply(caller: Caller, id: string, waitSeconds: number): Promise<ChangeResult> {
    const problems = new Problems();
    checkWait(waitSeconds, ['waitSeconds'], problems);
    return this.#decide('applied', id, problems, (change) => this.#start(caller, change, waitSeconds, null));
  }

  approve(caller: Caller, id: string, comment: Maybe<string>, waitSeconds: number): Promise<ChangeResult> {
    const problems = new Problems();
    checkWait(waitSeconds, ['waitSeconds'], problems);
    const review = reviewBy(caller, true, comment, problems);
    return this.#decide('approved', id, problems, async (change) =>
      tookPart(caller, change)
        ? this.#forbid(
            caller,
            change,
            'You asked for this change or applied it, so someone else has to approve it.',
          )
        : this.#start(caller, change, waitSeconds, review),
    );
  }

  reject(caller: Caller, id: string, comment: Maybe<string>): Promise<ChangeResult> {
    const problems = new Problems();
    const review = reviewBy(caller, false, comment, problems);
    return this.#decide('rejected', id, problems, async (change) => {
      const ledger = new Ledger(this.services, change, []);
      ledger.amend({ status: 'REJECTED', finishedAt: Date.now(), review });
      return this.#save('rejected', caller, ledger);
    });
  }

  cancel(caller: Caller, id: string): Promise<ChangeResult> {
    const { services } = this;
    return this.#decide('cancelled', id, new Problems(), async (change) => {
      // Stopping a revocation keeps access in place, which is as good as granting it.
      if (isExpiry(change)) {
        return this.#forbid(caller, change, 'The end of temporary access cannot be cancelled.');
      }
      if (isLimited(services.policy, caller.actor) && !tookPart(caller, change)) {
        return this.#forbid(
          caller,
          change,
          `${caller.actor.name} has limits in the policy, and may only cancel their own changes.`,
        );
      }
      if (change.status === 'RUNNING') {
        if (!(await services.store.requestCancel(change))) throw new Superseded();
        audit(services, 'cancelled', change, caller);
        return resultOf(await waitForChange(services, change, Date.now() + CANCEL_WAIT_MS));
      }
      const ledger = await Ledger.load(services, change);
      for (const move of pendingMoves(ledger.entries)) {
        ledger.edit(move, { outcome: 'SKIPPED', reason: REASONS.cancelled });
      }
      await ledger.refreshWarnings();
      ledger.amend({ status: 'CANCELLED', finishedAt: Date.now(), refusal: [] });
      return this.#save('cancelled', caller, ledger);
    });
  }

  /** Loads the change and checks its state. If another request moves it on first, the answer is given anew. */
  async #decide(
    decision: Decision,
    id: string,
    problems: Problems,
    decide: (change: Change) => Promise<ChangeResult>,
  ): Promise<ChangeResult> {
    const found = await this.services.store.history.change(id.trim());
    if (!found) problems.errors.push(changeNotFound(id));
    if (!found || problems.any) return { change: null, userErrors: problems.errors };
    try {
      const change = await expireIfOld(this.services, found);
      const isAllowed = ALLOWED_FROM[decision].some((status) => status === change.status);
      return isAllowed ? await decide(change) : { change, userErrors: [wrongState(change, decision)] };
    } catch (error) {
      if (error instanceof Superseded) return this.#decide(decision, id, problems, decide);
      throw error;
    }
  }

  /** Runs the guards on what would be written now, under the limits of everyone who has a hand in it. */
  async #start(
    caller: Caller,
    change: Change,
    waitSeconds: number,
    review: Review | null,
  ): Promise<ChangeResult> {
    const { services } = this;
    const { store, policy } = services;
    const deadline = Date.now() + waitSeconds * 1000;
    const ledger = await Ledger.load(services, change);
    const read = { at: Date.now(), mark: await store.batches.mark() };
    const members = await recheckPlan(services, ledger);
    const moves = pendingMoves(ledger.entries);

    const participants = tookPart(caller, change)
      ? change.participants.map((actor) => (actor.name === caller.actor.name ? caller.actor : actor))
      : [...change.participants, caller.actor];
    const overreach = participants.flatMap((actor) =>
      privilegeGuard(policy, actor, moves, ({ memberId }) => members.byId.get(memberId)),
    );
    // The plan stays as it is, since someone with more rights may yet run it.
    if (overreach.length > 0) return this.#refuse(caller, change, overreach);

    const refusal = await adminGuard(moves, services, members);
    const isHeld = review === null && needsApproval(moves, policy);
    const status = refusal.length > 0 ? 'REJECTED' : isHeld ? 'AWAITING_APPROVAL' : 'RUNNING';
    const finishedAt = status === 'REJECTED' ? Date.now() : null;
    ledger.amend({ status, finishedAt, refusal, review, participants, requestId: caller.requestId });
    await this.#save(review ? 'approved' : 'applied', caller, ledger);
    if (status === 'RUNNING') this.runner.start(change.seq, { ...read, entries: ledger.entries });
    return resultOf(await waitForChange(services, ledger.change, deadline));
  }

  async #save(decision: Decision, caller: Caller, ledger: Ledger): Promise<ChangeResult> {
    await ledger.save();
    audit(this.services, decision, ledger.change, caller);
    return resultOf(ledger.change);
  }

  #forbid(caller: Caller, change: Change, message: string): ChangeResult {
    return this.#refuse(caller, change, [userError('NOT_ALLOWED', ['id'], message)]);
  }

  #refuse(caller: Caller, change: Change, userErrors: UserError[]): ChangeResult {
    audit(this.services, 'refused', change, caller, userErrors);
    return { change, userErrors };
  }
}

function tookPart({ actor }: Caller, { participants }: Change): boolean {
  return participants.some(({ name }) => name === actor.name);
}

function reviewBy({ actor }: Caller, approved: boolean, comment: Maybe<string>, problems: Problems): Review {
  return {
    reviewer: actor.name,
    approved,
    comment: readComment(comment, ['comment'], problems),
    at: Date.now(),
  };
}

function wrongState({ status }: Change, decision: Decision): UserError {
  if (status === 'EXPIRED') {
    return userError(
      'PLAN_EXPIRED',
      ['id'],
      'This plan is too old, or its revertAt has passed. Make a new one.',
    );
  }
  const allowed = ALLOWED_FROM[decision].join(' or ');
  return userError(
    'INVALID_STATE',
    ['id'],
    `This change is ${status}. It can only be ${decision} while ${allowed}.`,
  );
}
