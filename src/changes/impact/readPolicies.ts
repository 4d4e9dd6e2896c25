import { sortedSet } from '../../access/access.js';
import { keysOf } from '../../access/lists.js';
import { rolesOfTeams, teamsGained } from '../../access/teams.js';
import { gainedRoles } from '../../access/update.js';
import { NONE } from '../../common/NONE.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import { UpstreamError, upstreamError } from '../../launchdarkly/UpstreamError.js';
import type { ListedRole } from '../../launchdarkly/wire.js';
import { hasTeams, holdsCustomRoles, type Move, shiftsOf } from '../model/entry.js';
import type { RolePolicies } from '../model/Meaning.js';
import { rescopedRoles } from './rescoping.js';

export interface PolicyRead {
  /** Empty where they cannot be read. */
  readonly policies: RolePolicies;
  /** Why they could not be read, if that may pass. */
  readonly outage?: UpstreamError;
}

export const NO_POLICIES: PolicyRead = { policies: new Map() };

/** The custom roles that the moves give, directly or through a team. */
export function rolesGivenBy(moves: readonly Move[]): string[] {
  const keys = new Set<string>();
  for (const move of moves) {
    if (move.after.customRoles.length + move.teams.length + move.later.length === 0) continue;
    for (const shift of shiftsOf(move)) {
      const ofTeams = move.teams.length > 0 ? rolesOfTeams(teamsGained(shift), move.teams) : NONE;
      for (const key of [...gainedRoles(shift).custom, ...ofTeams]) keys.add(key);
    }
  }
  return sortedSet([...keys]);
}

/** Those that the moves give, and those whose reach they change through attributes. */
export function rolesAtStake(moves: readonly Move[]): string[] {
  return sortedSet([...rolesGivenBy(moves), ...keysOf(moves.flatMap(rescopedRoles))]);
}

/** Whether the move gives a custom role, or more values to the attributes of one, whatever the role may say. */
export function givesByRole(move: Move): boolean {
  return rolesGivenBy([move]).length > 0 || rescopedRoles(move).some(({ grown }) => grown.length > 0);
}

export function involvesCustomRoles(move: Move): boolean {
  return holdsCustomRoles(move) || hasTeams(move) || move.later.length > 0;
}

/** From a read that began at `since` or later, or else from the list that is kept for some seconds. */
export async function tryReadPolicies({ roles }: LaunchDarkly, since?: number): Promise<PolicyRead> {
  const read = await (since === undefined ? roles.all() : roles.asOf(since)).catch(upstreamError);
  if (!(read instanceof UpstreamError)) return { policies: policiesOf(read) };
  if (read.facts.gaveWay) throw read;
  return { policies: new Map(), outage: read.isTransient ? read : undefined };
}

export function policiesOf(roles: readonly ListedRole[]): RolePolicies {
  return new Map(roles.map(({ key, policy }) => [key, policy]));
}
