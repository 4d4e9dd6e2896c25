import type { Member } from '../access/member.js';
import { type Maybe, Problems, userError, type UserError } from '../common/Problems.js';
import { refusalOf } from './guard/guards.js';
import { isLimited } from './guard/leastPrivilege.js';
import { impactOf, needsApproval } from './guard/needsApproval.js';
import { showEntries } from './impact/showEntries.js';
import { findChange } from './input/Lookup.js';
import { checkWait, readComment } from './input/readOptions.js';
import { rulesOf } from './intents/rulesOf.js';
import type { Actor, Caller, Change, ChangeResult, Review, Status } from './model/change.js';
import { resultOf, termOf, tookPart } from './model/change.js';
import { effectiveMoves, gains, gainsFor, isMove, loses, type Move } from './model/entry.js';
import { outcomeOf } from './model/entryState.js';
import { VERDICTS } from './model/verdict.js';
import { audit, type Decision } from './record/audit.js';
import { Journal, Superseded } from './record/Journal.js';
import { expireIfOld } from './record/stalePlans.js';
import { waitForChange } from './record/watchChange.js';
import { recheckPlan } from './run/recheckPlan.js';
import type { Runner } from './run/Runner.js';
import { type Services, servicesFor } from './services/Services.js';

/** Long enough for the usual batch to end, so that the answer mostly says CANCELLED already. */
const CANCEL_WAIT_MS = 3000;

const TOOK_PART = 'You asked for this change or applied it, so someone else has to approve it.';
const GAINS = 'You would gain access by this change, so someone else has to approve it.';
const LOSES = 'You would lose access by this change, so only someone else can turn it down.';

const ALLOWED_FROM: Record<Decision, readonly Status[]> = {
  applied: ['PLANNED'],
  approved: ['AWAITING_APPROVAL'],
  rejected: ['AWAITING_APPROVAL'],
  cancelled: ['PLANNED', 'AWAITING_APPROVAL', 'RUNNING'],
};

interface Asked {
  readonly caller: Caller;
  readonly id: string;
  readonly comment?: Maybe<string>;
  readonly waitSeconds?: number;
}

/** A sentence says why the caller may not. */
type Decide = (change: Change, review: Review) => Promise<ChangeResult | string>;

/** What callers can do with a change that is already on record. */
export class Decisions {
  constructor(
    private readonly services: Services,
    private readonly runner: Runner,
  ) {}

  apply(caller: Caller, id: string, waitSeconds: number): Promise<ChangeResult> {
    const asked = { caller, id, waitSeconds };
    return this.#decide('applied', asked, (change) => this.#start(asked, change, null));
  }

  approve(caller: Caller, id: string, comment: Maybe<string>, waitSeconds: number): Promise<ChangeResult> {
    const asked = { caller, id, comment, waitSeconds };
    return this.#decide('approved', asked, async (change, review) => {
      if (tookPart(caller.actor, change)) return TOOK_PART;
      const { gains } = await this.#stakeOf(caller.actor, change);
      return gains ? GAINS : this.#start(asked, change, review);
    });
  }

  /** Whether the change is held, and the actor is free to decide it either way. */
  async awaits(actor: Actor, change: Change): Promise<boolean> {
    if (change.status !== 'AWAITING_APPROVAL' || tookPart(actor, change)) return false;
    const stake = await this.#stakeOf(actor, change);
    return !stake.gains && !stake.loses;
  }

  reject(caller: Caller, id: string, comment: Maybe<string>): Promise<ChangeResult> {
    return this.#decide('rejected', { caller, id, comment }, async (change, review) => {
      if (await this.#keepsOwnAccess(caller, change)) return LOSES;
      const rejected = await new Journal(this.services, change, []).end('REJECTED', { review });
      return this.#done('rejected', caller, rejected);
    });
  }

  cancel(caller: Caller, id: string): Promise<ChangeResult> {
    const { services } = this;
    return this.#decide('cancelled', { caller, id }, async (change) => {
      // Stopping a revocation keeps access in place, which is as good as granting it.
      if (rulesOf(change).mustFinish) return 'The end of temporary access cannot be cancelled.';
      if (isLimited(services.policy, caller.actor) && !tookPart(caller.actor, change)) {
        return `${caller.actor.name} has limits in the policy, and may only cancel their own changes.`;
      }
      if (await this.#keepsOwnAccess(caller, change)) return LOSES;
      if (change.status === 'RUNNING') {
        if (!(await services.store.requestCancel(change))) throw new Superseded();
        return this.#done('cancelled', caller, change, Date.now() + CANCEL_WAIT_MS);
      }
      const journal = await Journal.load(services, change);
      journal.stop(journal.entries, VERDICTS.cancelled);
      await journal.refreshWarnings();
      return this.#done('cancelled', caller, await journal.end('CANCELLED', { refusal: [] }));
    });
  }

  /** Whether applying the plan would hold it for a second person. */
  async needsApproval(change: Change): Promise<boolean> {
    if (change.status !== 'PLANNED') return change.status === 'AWAITING_APPROVAL';
    const { policy, store } = this.services;
    if (change.format > 2 && change.impact) return needsApproval(change.impact, policy);
    const moves = effectiveMoves(await store.history.allEntries(change));
    return needsApproval(impactOf(moves, policy, change.participants), policy);
  }

  /** Loads the change and checks its state. If another request moves it on first, the answer is given anew. */
  async #decide(decision: Decision, asked: Asked, decide: Decide): Promise<ChangeResult> {
    const { caller, id, waitSeconds = 0 } = asked;
    const problems = new Problems();
    checkWait(waitSeconds, ['waitSeconds'], problems);
    const comment = readComment(asked.comment, ['comment'], problems);
    const at = this.services.clock.now();
    const review = { reviewer: caller.actor.name, approved: decision === 'approved', comment, at };
    const found = await findChange(id, this.services.store, problems);
    if (!found || problems.any) return { change: null, userErrors: problems.errors };
    try {
      const change = await expireIfOld(this.services, found);
      const isAllowed = ALLOWED_FROM[decision].includes(change.status);
      if (!isAllowed) return { change, userErrors: [wrongState(change, decision)] };
      const result = await decide(change, review);
      if (typeof result !== 'string') return result;
      return this.#refuse(caller, change, [userError('NOT_ALLOWED', ['id'], result)]);
    } catch (error) {
      if (error instanceof Superseded) return this.#decide(decision, asked, decide);
      throw error;
    }
  }

  /** Runs the guards on what would be written now, under the limits of everyone who has a hand in it. */
  async #start(
    { caller, waitSeconds = 0 }: Asked,
    change: Change,
    review: Review | null,
  ): ReturnType<Decide> {
    const services = servicesFor('plan', rulesOf(change).urgency, change.actor, this.services);
    const { store, policy, clock } = services;
    const deadline = Date.now() + waitSeconds * 1000;
    const journal = await Journal.load(services, change);
    const read = { at: clock.now(), mark: await store.batches.mark() };
    const term = termOf(change, read.at);
    const { trial, members, shown } = await recheckPlan(services, journal, term, review !== null);
    const moves = effectiveMoves(journal.entries);

    const participants = tookPart(caller.actor, change)
      ? change.participants.map((actor) => (actor.name === caller.actor.name ? caller.actor : actor))
      : [...change.participants, caller.actor];
    // The fresh read can show a gain that the plan did not.
    if (review && moves.some((move) => gainsFor([caller.actor], move))) return GAINS;
    const impact = impactOf(moves, policy, participants, trial.roles.outage !== undefined);
    const isHeld = review === null && needsApproval(impact, policy);
    const memberOf = ({ memberId }: Move): Member | undefined => members.byId.get(memberId);
    // A plan that is about to be held is shown to its approver as it is now.
    const whole = { services, moves, memberOf, read: members, shown: isHeld ? undefined : shown };
    const refusal = await refusalOf(whole, { ...trial, change: { ...change, participants } });
    // The plan stays as it is, since someone with more rights may yet run it.
    const overreach = refusal.filter(({ code }) => code === 'NOT_ALLOWED');
    if (overreach.length > 0) return this.#refuse(caller, change, overreach);

    const status = refusal.length > 0 ? 'REJECTED' : isHeld ? 'AWAITING_APPROVAL' : 'RUNNING';
    const anew = status === 'AWAITING_APPROVAL' ? await showEntries(moves, trial.roles.policies) : undefined;
    journal.amend({
      warnings: anew?.warnings ?? change.warnings,
      status,
      finishedAt: status === 'REJECTED' ? clock.now() : null,
      revertAt: status === 'RUNNING' ? termOf(change, clock.now()).endsAt : change.revertAt,
      refusal,
      impact,
      review,
      participants,
      appliedBy: review ? change.appliedBy : caller.actor.name,
      requestId: caller.requestId,
    });
    await journal.refreshWarnings();
    await journal.save({ meaning: anew?.meaning });
    const done = this.#done(review ? 'approved' : 'applied', caller, journal.change, deadline);
    if (status === 'RUNNING') this.runner.start(change.seq, { ...read, entries: journal.entries });
    return done;
  }

  /** Logs the decision, and gives the change once it has stopped running, or as it is at the deadline. */
  async #done(decision: Decision, caller: Caller, change: Change, deadline = 0): Promise<ChangeResult> {
    audit(this.services, decision, change, caller);
    return resultOf(await waitForChange(this.services, change, deadline));
  }

  /** Whoever asked for a change may think better of it. */
  async #keepsOwnAccess({ actor }: Caller, change: Change): Promise<boolean> {
    return actor.name !== change.actor && (await this.#stakeOf(actor, change)).loses;
  }

  /** What a change that has not ended would do to the actor. To be locked out is a loss, even with nothing to take. */
  async #stakeOf(actor: Actor, change: Change): Promise<{ gains: boolean; loses: boolean }> {
    const { store, people } = this.services;
    if (!actor.name.includes('@')) return { gains: false, loses: false };
    const entries = await store.history.entriesOfPerson(change, actor.name, await people.memberId(actor));
    const isMeant = ({ state }: Move): boolean => ['PENDING', 'UNCHANGED'].includes(outcomeOf(state));
    const moves = entries.filter(isMove).filter(isMeant);
    return { gains: moves.some(gains), loses: moves.some((move) => rulesOf(change).locksOut || loses(move)) };
  }

  #refuse(caller: Caller, change: Change, userErrors: UserError[]): ChangeResult {
    audit(this.services, 'refused', change, caller, userErrors);
    return { change, userErrors };
  }
}

function wrongState({ status }: Change, decision: Decision): UserError {
  const expired = 'This plan is too old, or its revertAt has passed. Make a new one.';
  if (status === 'EXPIRED') return userError('PLAN_EXPIRED', ['id'], expired);
  const message = `This change is ${status}. It can only be ${decision} while ${ALLOWED_FROM[decision].join(' or ')}.`;
  return userError('INVALID_STATE', ['id'], message);
}
