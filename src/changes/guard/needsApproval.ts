import { without } from '../../access/lists.js';
import { folded } from '../../access/member.js';
import { givesByRole, rolesGivenBy } from '../impact/readPolicies.js';
import { teamsGivenBy } from '../impact/widenings.js';
import type { Actor, Impact } from '../model/change.js';
import { gainsFor, type Move } from '../model/entry.js';
import type { Policy } from '../model/policy.js';
import { grantsAdmin } from './admins.js';

/** While an outage hides what roles allow, any of them may be one that hands out access. */
export function impactOf(
  moves: readonly Move[],
  policy: Policy,
  actors: readonly Actor[],
  rolesInDoubt = false,
): Impact {
  const mayGrantAdmin = (move: Move): boolean =>
    grantsAdmin(move, policy) || (rolesInDoubt && givesByRole(move));
  return {
    members: moves.length,
    grantsAdmin: moves.some(mayGrantAdmin),
    rolesGiven: rolesGivenBy(moves),
    teamsGiven: [...teamsGivenBy(moves).keys()],
    isSelfGrant: moves.some((move) => gainsFor(actors, move)),
    liftsLockOut: moves.some(({ intent }) => intent.lifts),
  };
}

export function needsApproval(impact: Impact, { requireApproval: rule = {} }: Policy): boolean {
  return (
    impact.members > (rule.above ?? Infinity) ||
    (impact.grantsAdmin && rule.adminGrants === true) ||
    (impact.isSelfGrant === true && rule.selfGrants === true) ||
    (impact.liftsLockOut === true && rule.liftingLockOuts === true) ||
    listedAmong(impact.rolesGiven, rule.customRoles).length > 0 ||
    listedAmong(impact.teamsGiven, rule.teams).length > 0
  );
}

/** The roles that need approval and that the move gives, though it did not when it was shown. */
export function unseenListedRoles(shown: Move, fresh: Move, { requireApproval }: Policy): string[] {
  const listed = requireApproval?.customRoles;
  return listed ? listedAmong(without(rolesGivenBy([fresh]), rolesGivenBy([shown])), listed) : [];
}

function listedAmong(keys: readonly string[] = [], listed: readonly string[] = []): string[] {
  return keys.filter((key) => listed.some((each) => folded(each) === folded(key)));
}
