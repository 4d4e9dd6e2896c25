import { inSlices } from '../../common/inSlices.js';
import type { History } from '../../store/History.js';
import type { Entry, Outcome, Warning, WarningCode } from '../change.js';
import { adminShift, isMove, type Move, REASONS } from '../entry.js';
import type { Policy } from './policy.js';
import type { Plan } from '../plan/Plan.js';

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
    applies: (move, policy) => adminShift(move, policy) > 0,
    message: (members) =>
      `This gives admin access to ${members}, by role or by removing the custom roles that masked it.`,
  },
  {
    code: 'BASE_ROLE_MASKED',
    applies: ({ parts, before, after, outcome }) =>
      outcome !== 'UNCHANGED' &&
      after.customRoles.length > 0 &&
      (before.customRoles.length === 0 || parts.includes('role')),
    message: (members) => `Custom roles take the place of the base role of ${members}.`,
  },
  {
    code: 'TEAM_ACCESS_REMAINS',
    applies: ({ parts, after, teamRoles }) =>
      parts.includes('role') && after.role === 'no_access' && teamRoles.length > 0,
    message: (members) => `No access does not lock out ${members}: a team still gives them roles.`,
  },
];

/** About what the entries will do, or have done. A member who is left alone is no cause for a warning. */
export async function warningsFor(entries: readonly Entry[], policy: Policy): Promise<Warning[]> {
  const tallies = RULES.map((rule) => ({ rule, count: 0 }));
  let unplanned = 0;
  await inSlices(entries, (entry) => {
    if (entry.reason === REASONS.unplanned) unplanned += 1;
    if (!isMove(entry) || (!entry.leftAs && LEFT_ALONE.has(entry.outcome))) return;
    const move = entry.leftAs ? { ...entry, after: entry.leftAs } : entry;
    for (const tally of tallies) if (tally.rule.applies(move, policy)) tally.count += 1;
  });
  return [
    ...tallies.map(({ rule, count }) => warning(rule.code, count, rule.message)),
    warning(
      'UNPLANNED_MEMBERS',
      unplanned,
      (members) => `LaunchDarkly changed ${members} whom the plan did not list.`,
    ),
  ].filter(({ memberCount }) => memberCount > 0);
}

/** Unlike the others, this one comes from the history, so it is worked out once, at plan time. */
export async function expiryWarnings({ entries, revertOf }: Plan, history: History): Promise<Warning[]> {
  const ids = entries
    .filter(isMove)
    .filter(({ parts }) => parts.length > 0)
    .map(({ memberId }) => memberId);
  const count = await history.countAwaitingExpiry(ids, revertOf);
  const message = (members: string): string =>
    `An earlier change gave ${members} temporary access. This does not extend it, and changing the same roles or attributes again stops it from being undone.`;
  return count > 0 ? [warning('EXPIRY_PENDING', count, message)] : [];
}

export function memberCountText(count: number): string {
  return `${count.toLocaleString('en')} ${count === 1 ? 'member' : 'members'}`;
}

function warning(code: WarningCode, memberCount: number, message: Rule['message']): Warning {
  return { code, memberCount, message: message(memberCountText(memberCount)) };
}
