import { BASE_ROLES, samePart } from '../../access/access.js';
import { baseRoleInForce } from '../../access/effectiveRoles.js';
import { keysOf } from '../../access/lists.js';
import type { Member } from '../../access/member.js';
import { teamsMoved } from '../../access/teams.js';
import type { Grantable } from '../../access/timeline/Timeline.js';
import { gainedRoles, isGrant, reversed, type Shift } from '../../access/update.js';
import { type UserError, userError } from '../../common/Problems.js';
import { memberCountText } from '../../common/wording.js';
import type { Actor, Term } from '../model/change.js';
import { gains, isEffective, type Move, shiftsOf, teamRolesWith } from '../model/entry.js';
import type { ActorLimits, Policy } from '../model/policy.js';
import { failed } from '../model/verdict.js';
import type { Trial, Veto, Whole } from './Trial.js';

const MEMBERS_NAMED = 20;
const HOUR_MS = 3_600_000;

/** The actor's own limits, or else those of each of their groups. None means that the actor is not limited. */
function limitsOf({ actors }: Policy, { name, groups }: Actor): ActorLimits[] {
  const own = actors.get(name.toLowerCase());
  return own ? [own] : groups.flatMap((group) => actors.get(`group:${group.toLowerCase()}`) ?? []);
}

/** Whether any of the actor's limits restricts anything. An empty entry, for a group of admins, lifts the others. */
export function isLimited(policy: Policy, actor: Actor): boolean {
  const all = limitsOf(policy, actor);
  return all.length > 0 && all.every((limits) => Object.keys(limits).length > 0);
}

/** The whole change has to fit one set of limits: two groups' rights do not add up to one that neither has. */
export function privilegeGuard({ moves, memberOf }: Whole, { policy, change, term }: Trial): UserError[] {
  const objectionsUnder = (limits: ActorLimits): string[] => {
    const { maxMembers = Infinity } = limits;
    const tooMany = `may change ${memberCountText(maxMembers)} at a time, and this would change ${moves.length}`;
    const each = moves.flatMap((move) => {
      const objection = objectionTo(move, memberOf(move), term, limits);
      return objection === null ? [] : `${objection} (${move.email})`;
    });
    return moves.length > maxMembers ? [tooMany, ...each] : each;
  };
  return change.participants.flatMap((actor) => {
    const all = limitsOf(policy, actor).map(objectionsUnder);
    const [fewest = []] = all.toSorted((a, b) => a.length - b.length);
    const rest = fewest.splice(MEMBERS_NAMED).length;
    if (rest > 0) fewest.push(`may not change ${rest} more of these members`);
    return fewest.map((objection) => userError('NOT_ALLOWED', [], `${actor.name} ${objection}.`));
  });
}

/** Once a change runs, it is too late to refuse all of it. `privilegeGuard` does not see a first lock-out with nothing to write. */
export function privilegeVeto({ at, policy, change, term, lockOuts }: Trial): Veto {
  return (move, member) => {
    const isUnseen = move.state.name === 'repeating' && !isEffective(move) && !lockOuts.has(move.memberId);
    for (const actor of at === 'write' || isUnseen ? change.participants : []) {
      const objections = limitsOf(policy, actor).map((limits) => objectionTo(move, member, term, limits));
      if (objections[0] && !objections.includes(null)) {
        return failed(`${actor.name} ${objections[0]}.`, 'NOT_ALLOWED');
      }
    }
    return undefined;
  };
}

/** The roles that every one of these actors may grant. Undefined if that is all of them. */
export function grantableBy(policy: Policy, actors: readonly Actor[]): Grantable | undefined {
  const bound = actors
    .map((actor) => limitsOf(policy, actor))
    .filter((all) => all.length > 0 && all.every(({ roles, customRoles }) => roles ?? customRoles));
  if (bound.length === 0) return undefined;
  const allowed = (names: readonly string[], may: typeof mayGrantBaseRole): string[] =>
    names.filter((name) => bound.every((all) => all.some((limits) => may(limits, name))));
  const listed = bound.flat().flatMap(({ customRoles = [] }) => customRoles);
  return {
    roles: allowed(BASE_ROLES, mayGrantBaseRole),
    customRoles: allowed([...new Set(listed)], mayGrantCustomRole),
  };
}

function mayGrantBaseRole({ roles, customRoles }: ActorLimits, role: string): boolean {
  // No access is no privilege. What it replaces is judged separately.
  return role === 'no_access' || (!roles && !customRoles) || (roles?.some((each) => each === role) ?? false);
}

function mayGrantCustomRole({ roles, customRoles }: ActorLimits, key: string): boolean {
  return (!roles && !customRoles) || (customRoles?.includes(key) ?? false);
}

/** Judges by access before and after, now and at each pending end, so it holds whichever mutation made the move. */
function objectionTo(move: Move, member: Member | undefined, term: Term, limits: ActorLimits): string | null {
  const teams = limits.teams?.map((key) => key.toLowerCase());
  // By the teams before the move, or an actor could bring anyone within their reach.
  const held = move.before.teams ?? keysOf(member?.teams ?? []);
  if (teams && !held.some((key) => teams.includes(key.toLowerCase()))) {
    return `may only change members of the teams ${teams.join(', ')}`;
  }
  for (const shift of shiftsOf(move)) {
    const objection = teamObjection(shift, limits) ?? roleObjection(shift, move, limits);
    if (objection === null) continue;
    return shift === move ? objection : `${objection}, as this would once temporary access ends`;
  }
  const hours = limits.maxDurationHours;
  return hours !== undefined && grantsUntil(move, term) > term.now + hours * HOUR_MS
    ? `may only grant temporary access, for up to ${hours} ${hours === 1 ? 'hour' : 'hours'} (maxDurationHours), with durationMinutes or revertAt`
    : null;
}

function teamObjection(shift: Shift, limits: ActorLimits): string | null {
  if (Object.keys(limits).length === 0) return null;
  const managed = limits.manageTeams?.map((key) => key.toLowerCase()) ?? [];
  const team = teamsMoved(shift).find((key) => !managed.includes(key.toLowerCase()));
  return team === undefined ? null : `may not move people in or out of the team ${team} (manageTeams)`;
}

function roleObjection(shift: Shift, move: Move, limits: ActorLimits): string | null {
  const { before, after } = shift;
  const forbidden = ({ base, custom }: ReturnType<typeof gainedRoles>): string | undefined =>
    base.find((role) => !mayGrantBaseRole(limits, role)) ??
    custom.find((key) => !mayGrantCustomRole(limits, key));

  const granted = forbidden(gainedRoles(shift));
  if (granted !== undefined) return `may not grant ${granted}`;
  const taken = forbidden(gainedRoles(reversed(shift)));
  if (taken !== undefined) return `may not take away ${taken}`;
  if (samePart(before, after, 'roleAttributes')) return null;

  // Attributes set the reach of every role that the member has, their teams' included.
  const custom = [...after.customRoles, ...teamRolesWith(after, move)];
  const scoped = forbidden({ base: [baseRoleInForce(after) ?? 'no_access'], custom });
  return scoped === undefined ? null : `may not change the role attributes of a member who has ${scoped}`;
}

/** Until when the member has something that they would lack without the move. */
function grantsUntil(move: Move, { endsAt }: Term): number {
  if (!gains(move)) return 0;
  // A lifted lock-out may be all that they gain, and no earlier timer ends that.
  const last = shiftsOf(move).findLastIndex(isGrant);
  return Math.min(move.later[last]?.at ?? Infinity, endsAt ?? Infinity);
}
