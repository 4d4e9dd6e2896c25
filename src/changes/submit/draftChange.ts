import { setImmediate as breathe } from 'node:timers/promises';
import type { Member } from '../../access/member.js';
import { within } from '../../common/within.js';
import { confirmationGuard } from '../guard/counts.js';
import { refusalOf, vetoOf } from '../guard/guards.js';
import { impactOf, needsApproval } from '../guard/needsApproval.js';
import type { Trial } from '../guard/Trial.js';
import { showEntries } from '../impact/showEntries.js';
import { rulesOf } from '../intents/rulesOf.js';
import type { Advice, NewChange } from '../model/change.js';
import { countsOf, effectiveMoves, isMove, type Move } from '../model/entry.js';
import { outcomeOf } from '../model/entryState.js';
import type { Meaning } from '../model/Meaning.js';
import { gistOf } from '../record/summary.js';
import { warningsFor } from '../record/warnings.js';
import type { Planned, Submission } from './makePlan.js';

/** How long a preview, or a run that has ended, waits for the reads that only inform its warnings. */
const ADVICE_MS = 1500;

/** Puts the plan before the guards, and gives the change as it is to be recorded. */
export async function draftChange(
  submission: Submission,
  planned: Planned,
): Promise<{ draft: NewChange; meaning: Meaning; advice: Promise<Advice> }> {
  const { caller, planner, options, hash } = submission;
  const { plan, lookup, revertAt, term, roles } = planned;
  const asked = {
    id: plan.id,
    kind: planner.kind,
    intent: plan.intent,
    participants: [caller.actor],
    onlyReduce: options.onlyReduce ?? undefined,
    byFilter: plan.details.byFilter,
  };
  const { status, refusal, impact } = await judge(submission, planned, asked);
  if (status !== 'RUNNING' || term.endsAt !== null) await lookup.confirmRoleIds();
  await breathe();
  const found: Advice = {};
  const reads = plan.advice.map(async (read) => Object.assign(found, await read));
  const advice = within(ADVICE_MS, Promise.allSettled(reads)).then(() => found);
  if (status !== 'RUNNING') await advice;
  const meant = plan.entries.filter(isMove).filter(({ state }) => outcomeOf(state) !== 'SKIPPED');
  const { meaning, warnings } = await showEntries(plan.entries, roles.policies);
  const change: NewChange = {
    revertOf: null,
    ...asked,
    ...plan.details,
    ...found,
    format: 3,
    status,
    refusal,
    impact,
    warnings,
    requestWarnings: plan.warnings.length > 0 ? plan.warnings : undefined,
    actor: caller.actor.name,
    comment: options.comment,
    createdAt: term.now,
    finishedAt: status === 'REJECTED' ? term.now : null,
    counts: countsOf(plan.entries),
    gist: gistOf(asked, meant),
    roleIds: [...new Map([...plan.roleIds, ...lookup.roleIds])],
    revertAt: status === 'RUNNING' ? term.endsAt : revertAt,
    durationMinutes: options.durationMinutes,
    appliedBy: null,
    review: null,
    adminsAtStart: null,
    idempotencyKey: options.idempotencyKey,
    requestId: caller.requestId,
    requestHash: hash,
  };
  const draft = { ...change, warnings: await warningsFor(change, plan.entries, submission) };
  return { draft, meaning, advice };
}

async function judge(
  services: Submission,
  { plan, lookup, term, roles: { policies, outage } }: Planned,
  change: Trial['change'],
): Promise<Pick<NewChange, 'status' | 'refusal' | 'impact'>> {
  const { policy, store, options, rules } = services;
  const { locksOut } = rulesOf(plan);
  const { protection } = plan;
  const lockOuts = await store.lockOuts.standing(plan.memberIds, term.now);
  plan.meet(lockOuts, locksOut);
  const trial: Trial = { at: 'submit', policy, change, term, protection, lockOuts, roles: { policies } };
  await plan.leaveOut(vetoOf(trial), locksOut);
  const moves = effectiveMoves(plan.entries);
  const impact = impactOf(moves, policy, change.participants, outage !== undefined);
  if (!rules.isGuarded) return { status: 'RUNNING', refusal: [], impact };
  await breathe();
  const memberOf = ({ position }: Move): Member | undefined => plan.members[position];
  const { expectedCount } = options;
  const refusal = await refusalOf({ services, moves, memberOf, read: lookup.scanned, expectedCount }, trial);
  if (refusal.length > 0) return { status: 'REJECTED', refusal, impact };
  const unconfirmed = change.byFilter ? confirmationGuard(moves, options, policy) : [];
  if (options.dryRun || unconfirmed.length > 0) return { status: 'PLANNED', refusal: unconfirmed, impact };
  return { status: needsApproval(impact, policy) ? 'AWAITING_APPROVAL' : 'RUNNING', refusal: [], impact };
}
