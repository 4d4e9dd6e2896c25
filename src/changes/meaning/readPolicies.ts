import { sortedSet } from '../../access/access.js';
import { rolesOfTeams, teamsGained } from '../../access/teams.js';
import { gainedRoles } from '../../access/update.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import { unlessUnreadable } from '../../launchdarkly/UpstreamError.js';
import type { ListedRole } from '../../launchdarkly/wire.js';
import { type Move, shiftsOf } from '../entry.js';
import type { RolePolicies } from './holderOf.js';

/** The custom roles that the moves give, directly or through a team. */
export function rolesGivenBy(moves: readonly Move[]): string[] {
  const keys = new Set<string>();
  for (const move of moves) {
    if (move.after.customRoles.length + move.teams.length + move.later.length === 0) continue;
    for (const shift of shiftsOf(move)) {
      for (const key of gainedRoles(shift).custom) keys.add(key);
      if (move.teams.length > 0) {
        for (const key of rolesOfTeams(teamsGained(shift), move.teams)) keys.add(key);
      }
    }
  }
  return sortedSet([...keys]);
}

export function involvesCustomRoles({ before, after, teamRoles, teams, later }: Move): boolean {
  return (
    before.customRoles.length + after.customRoles.length + teamRoles.length + teams.length + later.length > 0
  );
}

/**
 * The roles' policies, from a read that began at `since` or later, or else from the list that is kept for some
 * seconds. Empty where they cannot be read, which holds no change up.
 */
export async function readPolicies({ roles }: LaunchDarkly, since?: number): Promise<RolePolicies> {
  return policiesOf(
    (await unlessUnreadable(() => (since === undefined ? roles.all() : roles.asOf(since)))) ?? [],
  );
}

export function policiesOf(roles: readonly ListedRole[]): RolePolicies {
  return new Map(roles.map(({ key, policy }) => [key, policy]));
}
