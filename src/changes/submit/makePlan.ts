import { setImmediate as breathe } from 'node:timers/promises';
import type { Member } from '../../access/member.js';
import type { Problems } from '../../common/Problems.js';
import { UpstreamError } from '../../launchdarkly/UpstreamError.js';
import type { PolicyRead } from '../impact/readPolicies.js';
import { involvesCustomRoles, policiesOf, rolesAtStake, tryReadPolicies } from '../impact/readPolicies.js';
import { Lookup } from '../input/Lookup.js';
import type { Options } from '../input/readOptions.js';
import type { IntentRules } from '../intents/IntentRules.js';
import { rulesOf } from '../intents/rulesOf.js';
import { type Caller, termOf } from '../model/change.js';
import { isMove, loses } from '../model/entry.js';
import { UNCHANGED } from '../model/entryState.js';
import { NO_EDIT, URGENCY } from '../model/intent.js';
import type { Policy } from '../model/policy.js';
import { Plan } from '../plan/Plan.js';
import type { Planner, Planning } from '../plan/Planner.js';
import { readTeamSnapshots } from '../plan/readTeamSnapshots.js';
import { awaitLastWrite, readSteadily } from '../services/readSteadily.js';
import type { Services } from '../services/Services.js';

/** A request for a new change, with the services in its lane. */
export interface Submission extends Services {
  readonly caller: Caller;
  readonly planner: Planner;
  readonly options: Options;
  readonly problems: Problems;
  readonly hash: string;
  readonly rules: IntentRules;
}

export interface Planned extends Planning {
  /** As asked for. A duration only becomes a time when the change starts. */
  readonly revertAt: number | null;
  readonly roles: PolicyRead;
}

/** Among so many, some hold custom roles, and the policies of those need not wait for the members to be read. */
const MEMBERS_TO_READ_ROLES_EARLY = 500;

/** Lists what the request would do, with the timers, teams and roles that the guards need. Undefined if it has problems. */
export async function makePlan(submission: Submission): Promise<Planned | undefined> {
  const { planner, options, problems, launchDarkly, store, clock, policy } = submission;
  const { dryRun, onlyReduce, durationMinutes } = options;
  // By the system's clock, which the lists of roles and teams go by.
  const startedAt = Date.now();
  // Checked only for a new change: a retry may well come after the time.
  if (options.revertAt !== null && options.revertAt <= clock.now()) {
    problems.invalid(['options', 'revertAt'], 'revertAt must be in the future.');
  }
  // A failure is met again where the roles are needed.
  if (planner.listed >= MEMBERS_TO_READ_ROLES_EARLY) launchDarkly.roles.all().catch(() => {});
  const planning = await fillSteadily(submission);
  if (!planning) return undefined;
  const { plan, lookup } = planning;
  plan.intent = (plan.entries.find(isMove) ?? plan).intent;

  const revertAt = options.revertAt ?? (durationMinutes === null ? plan.revertAt : null);
  const term = termOf({ revertAt, durationMinutes }, clock.now());
  const timelines = await store.timelines.of(plan.memberIds);
  plan.project(timelines, term);
  await plan.afterProjection?.();

  // A lock-out that runs at once waits for no read that only informs.
  const isPlain = !dryRun && !onlyReduce && term.endsAt === null;
  const isHurried = rulesOf(plan).locksOut && isPlain && !mayWait(plan, options, policy);
  const [moves, known] = [plan.movesRead, lookup.teamSnapshots];
  plan.learn(isHurried ? known : await readTeamSnapshots(launchDarkly, moves, term, known), timelines);
  if (!policy.identityProviderSetsRoles && moves.some(loses)) {
    const sign = launchDarkly.teams.anySynced(dryRun || isHurried ? startedAt : undefined);
    plan.advice.push(sign.then((isSynced) => ({ providerSetsRoles: isSynced || undefined })));
  }
  await breathe();

  // Where a guard or a person goes by what roles allow, they are read anew. Otherwise the kept list saves a request.
  const policies = policiesOf(launchDarkly.roles.latest);
  const needsRoles = !(isHurried && policies.size > 0) && moves.some(involvesCustomRoles);
  if (!needsRoles) return { ...planning, revertAt, term, roles: { policies } };
  const isGuarded = (key: string): boolean => policy.requireApproval !== undefined || !policies.has(key);
  const since = dryRun || onlyReduce || rolesAtStake(moves).some(isGuarded) ? startedAt : undefined;
  return { ...planning, revertAt, term, roles: await tryReadPolicies(launchDarkly, since) };
}

/** Nobody reads an UNCHANGED member again, so the plan is made anew if a read that lags may be why they are. */
async function fillSteadily(submission: Submission): Promise<Planning | undefined> {
  let filled: Planning | undefined;
  const unchanged = async (): Promise<Member[]> => {
    filled = await fill(submission).catch((error: unknown) => {
      // What the caller can mend comes first.
      if (error instanceof UpstreamError && submission.problems.any) return undefined;
      throw error;
    });
    // A lock-out does not wait, and its run reads everyone.
    if (!filled || submission.rules.locksOut) return [];
    const { members, entries } = filled.plan;
    return members.filter((_member, position) => entries[position]?.state === UNCHANGED);
  };
  await readSteadily(submission, unchanged, { needsNothing: () => true });
  return filled;
}

async function fill(services: Submission): Promise<Planning | undefined> {
  const { caller, planner, problems, options, rules, launchDarkly, protectedMembers, policy } = services;
  const isOrdinary = rules.urgency === URGENCY.ordinary;
  const mayBeKept = options.dryRun || (isOrdinary && policy.requireApproval !== undefined);
  const lookup = new Lookup(problems, {
    ...services,
    skipUnknownMembers: options.skipUnknownMembers,
    steadily: (members) => readSteadily(services, members, { mayBeKept }),
    caughtUp: () => awaitLastWrite(services),
    // A shared lookup waits for the rate limit as an ordinary change does.
    members: isOrdinary ? services.sharedLookups.orElse(launchDarkly.members) : launchDarkly.members,
  });
  const plan = new Plan(await protectedMembers.protection(launchDarkly), planner.intent ?? NO_EDIT);
  const term = termOf(options, services.clock.now());
  const planning = { services, lookup, problems, plan, term, actor: caller.actor.name };
  await planner.fill(planning);
  await protectedMembers.pin(plan.members);
  return problems.any ? undefined : planning;
}

/** Whether a person may have to read the plan before it runs, going by its size alone. */
function mayWait({ entries, details }: Plan, { expectedCount }: Options, policy: Policy): boolean {
  const toConfirm = details.byFilter && expectedCount === null ? policy.confirmAbove : Infinity;
  return entries.length > Math.min(toConfirm, policy.requireApproval?.above ?? Infinity);
}
