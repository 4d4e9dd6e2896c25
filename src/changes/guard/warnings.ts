import { inSlices } from '../../common/inSlices.js';
import type { ChangeDetails, Warning, WarningCode } from '../change.js';
import { type Entry, isMove, type Move, teamRolesWith } from '../entry.js';
import { type Outcome, outcomeOf, reasonOf, REASONS } from '../entryState.js';
import { memberCountText } from '../input/Problems.js';
import { describeEnds, extendsAccess } from '../temporary/pendingEnds.js';
import { makesAdmin } from './admins.js';
import type { Policy } from './policy.js';
import { tokenWarnings } from './tokenWarnings.js';

interface Rule {
  readonly code: WarningCode;
  readonly applies: (move: Move, policy: Policy) => boolean;
  readonly message: (members: string) => string;
}

const LEFT_ALONE = new Set<Outcome>(['SKIPPED', 'CONFLICT', 'FAILED']);

const RULES: readonly Rule[] = [
  {
    code: 'CUSTOM_ROLES_REMOVED',
    applies: ({ parts, before, after }) =>
      parts.includes('role') && before.customRoles.length > 0 && after.customRoles.length === 0,
    message: (members) => `Setting the base role removes the custom roles of ${members}.`,
  },
  {
    code: 'ADMIN_GRANTED',
    applies: makesAdmin,
    message: (members) =>
      `This gives admin access to ${members}, by role, by team or by removing the custom roles that masked it.`,
  },
  {
    code: 'BASE_ROLE_MASKED',
    applies: ({ parts, before, after, state }) =>
      outcomeOf(state) !== 'UNCHANGED' &&
      after.customRoles.length > 0 &&
      (before.customRoles.length === 0 || parts.includes('role')),
    message: (members) => `Custom roles take the place of the base role of ${members}.`,
  },
  {
    code: 'TEAM_ACCESS_REMAINS',
    applies: (move) =>
      move.parts.includes('role') &&
      move.after.role === 'no_access' &&
      !move.edit.locksOut &&
      teamRolesWith(move.after, move).length > 0,
    message: (members) =>
      `No access does not lock out ${members}: a team still gives them roles. lockOutMembers takes teams away too.`,
  },
  {
    code: 'TEAM_ACCESS_REMAINS',
    applies: ({ edit, before, teams }) =>
      edit.locksOut === true && teams.some(({ key, synced }) => synced && before.teams?.includes(key)),
    message: (members) =>
      `This cannot take ${members} out of teams that an identity provider owns. Remove them there.`,
  },
  {
    code: 'TEMPORARY_ACCESS_EXTENDED',
    applies: extendsAccess,
    message: (members) => `This lets ${members} keep temporary access for longer, or for good.`,
  },
];

/** About what the entries will do, or have done. A member who is left alone is no cause for a warning. */
export async function warningsFor(
  entries: readonly Entry[],
  policy: Policy,
  { newMembers, serviceTokens }: Pick<ChangeDetails, 'newMembers' | 'serviceTokens'>,
): Promise<Warning[]> {
  const tallies = RULES.map((rule) => ({ rule, count: 0 }));
  const withTimers: Move[] = [];
  const newPositions = new Set(newMembers);
  let joinedSince = 0;
  let unplanned = 0;
  await inSlices(entries, (entry) => {
    const { state } = entry;
    const leftAs = state.reach?.leftAs;
    if (reasonOf(state) === REASONS.unplanned) unplanned += 1;
    if (!isMove(entry) || (!leftAs && LEFT_ALONE.has(outcomeOf(state)))) return;
    const move = leftAs ? { ...entry, after: leftAs } : entry;
    for (const tally of tallies) if (tally.rule.applies(move, policy)) tally.count += 1;
    if (newPositions.has(entry.position) && outcomeOf(state) !== 'UNCHANGED') joinedSince += 1;
    if (move.later.some(({ pending }) => pending)) withTimers.push(move);
  });
  return [
    ...tallies.map(({ rule, count }) => warning(rule.code, count, rule.message)),
    warning(
      'NEW_MEMBERS_INCLUDED',
      joinedSince,
      (members) =>
        `The inactivity filter reaches ${members} who joined after its cut-off. To spare them, give the same time as createdBefore in include.`,
    ),
    ...tokenWarnings(entries, serviceTokens),
    warning(
      'UNPLANNED_MEMBERS',
      unplanned,
      (members) => `LaunchDarkly changed ${members} whom the plan did not list.`,
    ),
    warning(
      'EXPIRY_PENDING',
      withTimers.length,
      (members) => `An earlier, temporary change to ${members} has yet to end. ${describeEnds(withTimers)}`,
    ),
  ].filter(({ memberCount }) => memberCount > 0);
}

function warning(code: WarningCode, memberCount: number, message: Rule['message']): Warning {
  return { code, memberCount, message: message(memberCountText(memberCount)) };
}
