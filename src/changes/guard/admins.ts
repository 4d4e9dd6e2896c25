import type { Access } from '../../access/access.js';
import { hasAdminAccess } from '../../access/effectiveRoles.js';
import { among, without } from '../../access/lists.js';
import { type Member, teamRoles } from '../../access/member.js';
import { rolesOfTeams, snapshotsIn, teamsGained } from '../../access/teams.js';
import { endingAt } from '../../access/timeline/ending.js';
import { timersOf, withTeamSnapshots } from '../../access/timeline/Timeline.js';
import { gainedRoles } from '../../access/update.js';
import { type UserError, userError } from '../../common/Problems.js';
import { memberCountText } from '../../common/wording.js';
import type { MemberIndex } from '../../launchdarkly/MemberIndex.js';
import { reachesFurther } from '../../permissions/attributeReach.js';
import { rescopedRoles } from '../impact/rescoping.js';
import type { Term } from '../model/change.js';
import { idsOf, type InTeams, type Move, shiftsOf, teamRolesWith } from '../model/entry.js';
import type { Policy } from '../model/policy.js';
import { readSteadily } from '../services/readSteadily.js';
import type { Services } from '../services/Services.js';
import type { Trial, Whole } from './Trial.js';

export function isAdminRole(key: string, { adminCustomRoles, powerfulRoles = [] }: Policy): boolean {
  return adminCustomRoles.includes(key) || powerfulRoles.includes(key);
}

function isAdmin(access: Access, known: InTeams, policy: Policy): boolean {
  return hasAdminAccess(access, teamRolesWith(access, known), policy.adminCustomRoles);
}

/** Whether admin access comes into force or within reach, now or after a pending end. */
export function makesAdmin(move: Move, policy: Policy): boolean {
  const inForce = (access: Access): string[] => [...access.customRoles, ...teamRolesWith(access, move)];
  if (extendsAdminRole(move, policy)) return true;
  return shiftsOf(move).some((shift) => {
    if (isPlainNonAdmin(shift.after) || isAdmin(shift.before, move, policy)) return false;
    const reach = rolesOfTeams(teamsGained(shift), move.teams);
    // Such roles differ in what they hand out, so each new one counts.
    const gained = without([...inForce(shift.after), ...reach], inForce(shift.before));
    return isAdmin(shift.after, move, policy) || gained.some((key) => isAdminRole(key, policy));
  });
}

/** A masked admin role counts, and so does one given to someone who has another: either can outlast what hides it. */
export function grantsAdmin(move: Move, policy: Policy): boolean {
  if (extendsAdminRole(move, policy)) return true;
  return shiftsOf(move).some((shift) => {
    if (isPlainNonAdmin(shift.after)) return false;
    const { base, custom } = gainedRoles(shift);
    const gained = [...custom, ...rolesOfTeams(teamsGained(shift), move.teams)];
    return base.includes('admin') || gained.some((key) => isAdminRole(key, policy));
  });
}

/** Whether attributes take an admin role further: a listed one in anything, any other in what it hands out. */
function extendsAdminRole(move: Move, policy: Policy): boolean {
  return rescopedRoles(move).some((role) => {
    const said = isAdminRole(role.key, policy) ? policy.rolePolicies?.get(role.key) : undefined;
    const what = policy.adminCustomRoles.includes(role.key) ? 'anything' : 'handingOut';
    return said !== undefined && reachesFurther(said, role, what);
  });
}

/** The usual case in a large change, and far quicker to tell than what was gained. */
function isPlainNonAdmin({ role, customRoles, teams }: Access): boolean {
  return role !== 'admin' && customRoles.length === 0 && !teams;
}

/** 1 if the move makes a lasting admin, -1 if it unmakes one, else 0. A temporary admin is no replacement, nor is an invitation. */
export function adminShift(move: Move, { endsAt }: Term, policy: Policy): number {
  if (move.isInvited) return 0;
  const shifts = shiftsOf(move);
  const was = shifts.every(({ before }) => isAdmin(before, move, policy));
  const is = shifts.every(({ after }) => isAdmin(after, move, policy)) && (endsAt === null || was);
  return Number(is) - Number(was);
}

/** Whether the member is an admin before and after, and would be none in between if what goes were taken first. */
export function changesAdminSource(move: Move, policy: Policy): boolean {
  const { before, after } = move;
  if (!before.teams || policy.minAdmins === 0) return false;
  const teams = among(before.teams, after.teams ?? []);
  const allAdmin = (...all: Access[]): boolean => all.every((access) => isAdmin(access, move, policy));
  return allAdmin(before, after) && !allAdmin({ ...before, teams }, { ...after, teams });
}

/** The IDs of those who have admin access now and after every pending end, and whom no open write may take it from. */
export async function lastingAdmins(services: Services, known?: MemberIndex): Promise<Set<string>> {
  const { launchDarkly, policy, store } = services;
  const read = (): Promise<Member[]> => launchDarkly.members.admins(policy.adminCustomRoles, known);
  const admins = await (known?.complete ? read() : readSteadily(services, read));
  const timelines = await store.timelines.of(admins.map(({ id }) => id));
  const lasting = admins.filter((member) => {
    const timeline = timelines.get(member.id);
    if (member.pendingInvite) return false;
    if (!timeline) return true;
    const current = withTeamSnapshots({ ...timeline, teamRoles: teamRoles(member) }, snapshotsIn(member));
    const ends = timersOf(timeline).map(({ endsAt }) => endingAt(timeline, endsAt).access);
    const written = timeline.writes.map(({ after }) => after);
    return [...ends, ...written].every((access) => isAdmin(access, current, policy));
  });
  return new Set(lasting.map(({ id }) => id));
}

/** Admins are only counted when the moves lower their number, which spares most changes a request. */
export async function adminGuard(whole: Whole, { term, policy }: Trial): Promise<UserError[]> {
  const { services, moves, read } = whole;
  const shifting = (by: number): Move[] => moves.filter((move) => adminShift(move, term, policy) === by);
  const leaving = new Set(policy.minAdmins === 0 ? [] : idsOf(shifting(-1)));
  const coming = leaving.size > 0 ? shifting(1).length : 0;
  if (coming >= leaving.size) return [];
  const left = [...(await lastingAdmins(services, read))].filter((id) => !leaving.has(id)).length + coming;
  return left >= policy.minAdmins ? [] : [tooFewAdmins(left, policy)];
}

export function tooFewAdmins(left: number, { minAdmins }: Policy): UserError {
  const message = `This would leave ${memberCountText(left)} with admin access that lasts, and the policy asks for ${minAdmins} (minAdmins). Make someone else an admin first, with no end.`;
  return userError('TOO_FEW_ADMINS', [], message);
}
