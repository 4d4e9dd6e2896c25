import type { Access } from '../../access/access.js';
import { type Edit, type ListEdit, meets, TAKE_ALL } from '../../access/edit.js';
import { accessLike } from '../../access/member.js';
import { unlessUnreadable } from '../../launchdarkly/UpstreamError.js';
import { type Move, remainderOf } from '../model/entry.js';
import { type EntryState, retryOf, waiting } from '../model/entryState.js';
import { type Intent, URGENCY } from '../model/intent.js';
import { PATCH_OPERATION, phaseOf, TAKES, teamOperationsOf } from '../model/operations.js';
import { failed } from '../model/verdict.js';
import { type ChosenMembers, chosenPlanner } from '../plan/chosenPlanner.js';
import type { Planner } from '../plan/Planner.js';
import { blocked, landedOf, reconcile } from '../plan/reconcile.js';
import { EDIT_RULES } from './edit.js';
import type { IntentRules } from './IntentRules.js';

export const LOCK_OUT: Intent = { kind: 'lockOut', edit: TAKE_ALL };

/** It takes whatever the member has by then, and goes on where a part is refused. */
export const LOCK_OUT_RULES: IntentRules = {
  ...EDIT_RULES,
  urgency: URGENCY.lockOut,
  locksOut: true,
  order: 'patchFirst',
  warnings: [
    {
      code: 'TEAM_ACCESS_REMAINS',
      applies: ({ before, teams }) => teams.some(({ key, synced }) => synced && before.teams?.includes(key)),
      message: (members) =>
        `This cannot take ${members} out of teams that an identity provider owns. Remove them there.`,
    },
  ],
  reconcile(move, read) {
    const isDone = (access: Access): boolean => meets(access, move.intent.edit);
    const now = accessLike(read.member, move.before);
    return move.shortfall !== null && isDone(now)
      ? blocked(failed(move.shortfall), move.state.lastWrite && landedOf(move, now))
      : reconcile(move, read, { isDone });
  },
  stepWhenShort: (move, verdict) =>
    verdict.outcome === 'FAILED' ? ceilingOf(move) : EDIT_RULES.stepWhenShort(move, verdict),
  whenRefused: readerInstead,
  goesOn: withoutPatch,
  words: (mutation) => [mutation === 'extendChange' ? 'Extend the lock-out of' : 'Lock out'],
};

/** Takes everything that can be taken, and finds the service tokens, which cannot. */
export function lockOutPlanner(members: ChosenMembers): Planner {
  const planner = chosenPlanner('lockOutMembers', members, { action: 'lockOut' });
  return {
    ...planner,
    intent: LOCK_OUT,
    async fill(planning) {
      const { plan, services } = planning;
      const listing = unlessUnreadable(() => services.launchDarkly.in({ priority: 'plan' }).serviceTokens());
      plan.details.serviceTokens = 'unlisted';
      await planner.fill(planning);
      const ids = new Set(plan.memberIds);
      const theirs = listing.then((tokens) => tokens?.filter(({ memberId }) => ids.has(memberId)));
      plan.advice.push(theirs.then((tokens) => ({ serviceTokens: tokens ?? 'unlisted' })));
    },
  };
}

/** Whatever became of the member's own roles, their teams still go. */
function withoutPatch(move: Move, failure: EntryState): EntryState | undefined {
  const hasTeams = teamOperationsOf(remainderOf(move), TAKES).length > 0;
  const isPatching = 'retry' in move.state && phaseOf(move, 'patchFirst').kind === 'member';
  if (!hasTeams || !isPatching || !('verdict' in failure)) return undefined;
  const blocker = { operation: PATCH_OPERATION, reason: failure.verdict.reason ?? '', isFinal: true };
  return waiting(failure.lastWrite, { blockers: [...retryOf(move.state).blockers, blocker] });
}

/** Lower plans have no No access role. A lock-out then takes all that Reader leaves out, and still fails. */
function readerInstead({ intent, before, after }: Move, reason: string): Partial<Move> | undefined {
  // Reader sees everything, which may be more than a custom role allows.
  const isNoGain = before.role !== 'no_access' && before.customRoles.length === 0;
  if (after.role !== 'no_access' || !isNoGain) return undefined;
  return {
    intent: { ...intent, edit: { ...intent.edit, role: { to: 'reader', how: 'set' } } },
    after: { ...after, role: 'reader' },
    shortfall: `LaunchDarkly refused No access (${reason}), so the member is a Reader and can still see everything. Remove them from the account in LaunchDarkly.`,
  };
}

/** After a lock-out that failed, no timer gives anything back all the same. */
function ceilingOf({ before, state }: Move): Edit {
  const { role, customRoles, teams = [], grants = [] } = state.lastWrite?.partial ?? before;
  const atMost = (repeat: readonly string[]): ListEdit => ({ how: 'replace', add: [], repeat });
  // A timer may yet take the custom roles that mask the base role.
  const isMasked = customRoles.length > 0 && role !== 'no_access';
  return {
    role: { to: isMasked ? 'reader' : role, how: 'atMost' },
    customRoles: atMost(customRoles),
    teams: atMost(teams),
    grants: atMost(grants),
  };
}
