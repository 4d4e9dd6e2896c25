import { type Access, samePart } from '../../access/access.js';
import { baseRoleInForce } from '../../access/effectiveRoles.js';
import { type Member, teamRoles } from '../../access/member.js';
import type { Actor, UserError } from '../change.js';
import type { Move } from '../entry.js';
import { userError } from '../input/Problems.js';
import type { ActorLimits, Policy } from './policy.js';
import { memberCountText } from './warnings.js';

const MEMBERS_NAMED = 20;

/** The actor's own limits, or else those of each of their groups. None means that the actor is not limited. */
export function limitsOf({ actors }: Policy, { name, groups }: Actor): ActorLimits[] {
  const own = actors.get(name.toLowerCase());
  return own ? [own] : groups.flatMap((group) => actors.get(`group:${group.toLowerCase()}`) ?? []);
}

/** Whether any of the actor's limits restricts anything. An empty entry, for a group of admins, lifts the others. */
export function isLimited(policy: Policy, actor: Actor): boolean {
  const all = limitsOf(policy, actor);
  return all.length > 0 && all.every((limits) => Object.keys(limits).length > 0);
}

/** The whole change has to fit one set of limits: two groups' rights do not add up to one that neither has. */
export function privilegeGuard(
  policy: Policy,
  actor: Actor,
  moves: readonly Move[],
  memberOf: (move: Move) => Member | undefined,
): UserError[] {
  const [fewest = []] = limitsOf(policy, actor)
    .map((limits) => [
      ...(moves.length > (limits.maxMembers ?? Infinity)
        ? [
            `may change ${memberCountText(limits.maxMembers ?? 0)} at a time, and this would change ${moves.length}`,
          ]
        : []),
      ...moves.flatMap((move) => {
        const objection = objectionTo(move, memberOf(move), limits);
        return objection === null ? [] : [`${objection} (${move.email})`];
      }),
    ])
    .toSorted((a, b) => a.length - b.length);
  const rest = fewest.length - MEMBERS_NAMED;
  const named = [
    ...fewest.slice(0, MEMBERS_NAMED),
    ...(rest > 0 ? [`may not change ${rest} more of these members`] : []),
  ];
  return named.map((objection) => userError('NOT_ALLOWED', [], `${actor.name} ${objection}.`));
}

/** Why one of these actors may not make this move, or null. */
export function privilegeVeto(
  policy: Policy,
  actors: readonly Actor[],
  move: Move,
  member: Member,
): string | null {
  for (const actor of actors) {
    const objections = limitsOf(policy, actor).map((limits) => objectionTo(move, member, limits));
    if (objections.length > 0 && !objections.includes(null)) return `${actor.name} ${objections[0]}.`;
  }
  return null;
}

export function mayGrantBaseRole({ roles, customRoles }: ActorLimits, role: string): boolean {
  // No access is no privilege. What it replaces is judged separately.
  return role === 'no_access' || (!roles && !customRoles) || (roles?.some((each) => each === role) ?? false);
}

function mayGrantCustomRole({ roles, customRoles }: ActorLimits, key: string): boolean {
  return (!roles && !customRoles) || (customRoles?.includes(key) ?? false);
}

/** Judges by before and after alone, so it holds whichever mutation made the move. */
function objectionTo(
  { before, after }: Move,
  member: Member | undefined,
  limits: ActorLimits,
): string | null {
  const teams = limits.teams?.map((key) => key.toLowerCase());
  if (teams && !member?.teams.some(({ key }) => teams.includes(key.toLowerCase()))) {
    return `may only change members of the teams ${teams.join(', ')}`;
  }
  const forbidden = (base: readonly string[], custom: readonly string[]): string | undefined =>
    base.find((role) => !mayGrantBaseRole(limits, role)) ??
    custom.find((key) => !mayGrantCustomRole(limits, key));

  const granted = forbidden(...gains(before, after));
  if (granted !== undefined) return `may not grant ${granted}`;
  const taken = forbidden(...gains(after, before));
  if (taken !== undefined) return `may not take away ${taken}`;
  if (samePart(before, after, 'roleAttributes')) return null;

  // Attributes set the reach of every role that the member has, their teams' included.
  const base = baseRoleInForce(after);
  const scoped = forbidden(base === null ? [] : [base], [
    ...after.customRoles,
    ...(member ? teamRoles(member) : []),
  ]);
  return scoped === undefined ? null : `may not change the role attributes of a member who has ${scoped}`;
}

/** The roles that `to` has and `from` lacks. A base role counts when it is newly set, and when it is unmasked. */
export function gains(from: Access, to: Access): [base: string[], custom: string[]] {
  const gainsBase = to.role !== from.role || (baseRoleInForce(to) !== null && baseRoleInForce(from) === null);
  return [gainsBase ? [to.role] : [], to.customRoles.filter((key) => !from.customRoles.includes(key))];
}
