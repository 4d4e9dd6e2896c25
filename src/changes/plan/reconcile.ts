import type { Access, Part } from '../../access/access.js';
import { differingParts, sameAccess, samePart, TEAM_PARTS, withParts } from '../../access/access.js';
import { applyEdit, type Edit, editBetween } from '../../access/edit.js';
import { among, itemsOf, without } from '../../access/lists.js';
import { accessLike, teamRoles } from '../../access/member.js';
import type { TeamSnapshot } from '../../access/teams.js';
import { withLanded } from '../../access/timeline/observe.js';
import type { OpenWrite, Timeline } from '../../access/timeline/Timeline.js';
import { asksAnything, changesAfter, hasStepOf } from '../../access/timeline/Timeline.js';
import {
  isHalfApplied,
  patchedParts,
  type Shift,
  showsBefore,
  unmasksBaseRole,
  withShown,
  writtenParts,
} from '../../access/update.js';
import { quoted } from '../../common/wording.js';
import { READ_LAG_MS } from '../../launchdarkly/timing.js';
import { grantsAdmin } from '../guard/admins.js';
import type { RoleIds } from '../guard/missingRoles.js';
import { unseenListedRoles } from '../guard/needsApproval.js';
import type { Trial, Veto } from '../guard/Trial.js';
import { changesLater, isHalfPatched, type Move, type Seen, shiftsOf, teamFactsOf } from '../model/entry.js';
import type { Finding } from '../model/entryState.js';
import type { Intent } from '../model/intent.js';
import { conflict, type Verdict, VERDICTS } from '../model/verdict.js';
import { project } from './project.js';

export interface Judge extends Trial {
  /** What has just been read of teams. */
  readonly teams: readonly TeamSnapshot[];
  /** For a change that was planned without a read: the account's roles by key, where they can be listed. */
  readonly roleIds?: RoleIds | null;
  /** What needs approval would still be held for a second person, who will see it. */
  readonly mayBeHeld?: boolean;
  readonly veto: Veto;
}

export interface MemberRead extends Seen {
  readonly judge: Judge;
}

export interface Reconciled {
  readonly finding: Finding;
  /** The entry as it would be planned now. */
  readonly fields?: Partial<Move>;
}

/** Where a kind of change differs from a plain edit. */
export interface Replanning {
  /** Its intent for a member who has this access. A verdict if that is more than the plan showed. */
  readonly intentFor?: (before: Access) => Intent | Verdict;
  /** It goes by its result alone, so no edit in the meantime is a conflict. */
  readonly isDone?: (now: Access) => boolean;
  /** More has come to be written since its write was planned. */
  readonly hasMoreToDo?: (now: Access) => boolean;
}

/** How far the entry's own write has come. */
interface Landed {
  readonly now: Access;
  readonly partial: Access | null;
  /** The changes that came after the write, and whose work may look like part of it. */
  readonly followers: readonly string[];
}

export const GONE: Reconciled = { finding: { kind: 'gone' } };

const NEW_ADMIN = conflict(
  'After edits made since, this would give admin access, which its plan did not show.',
);
const NEW_ADMIN_TEAM = conflict(
  'A team has gained a role that gives admin access, which the plan did not show. Plan it again.',
);

/** What a fresh read of the member means for their entry. */
export function reconcile(move: Move, read: MemberRead, how: Replanning = {}): Reconciled {
  const { member, timeline, judge } = read;
  const now = accessLike(member, move.before);
  const { lastWrite, name } = move.state;
  if (!lastWrite) return replan(move, { now, partial: null, followers: [] }, read, how);

  const ours = landedOf(move, now);
  const mayBeFollowed = timeline && (name === 'watching' || hasStepOf(timeline, judge.change.id));
  const followers = mayBeFollowed ? changesAfter(timeline, judge.change.id, writtenParts(move)) : [];
  const shown = sameAccess(ours, move.before) ? null : ours;
  if (!mayBeFollowed && !how.isDone && isTakenBack(move, now, judge.term.now)) {
    return blocked(VERDICTS.edited, shown);
  }
  if (followers.length === 0 && isHalfApplied(move, now)) {
    // A change that has stopped finishes half a write, which may have unmasked an admin, but never over No access.
    const mayFinish = name !== 'watching' || now.role !== 'no_access';
    if (mayFinish) return { finding: { kind: 'half', partial: withParts(now, ours, TEAM_PARTS) } };
  } else if (how.isDone?.(now) ?? sameAccess(ours, move.after)) {
    const exact = sameAccess(now, move.after, writtenParts(move));
    if (name === 'watching' || !how.hasMoreToDo?.(now)) return { finding: { kind: 'applied', exact } };
  }
  // An earlier change's write that lands late does none of our work, and must not shrink our record of it.
  const isFollowed = timeline && followers.some((change) => !beganBefore(timeline, change, judge.change.id));
  const partial = isFollowed ? lastWrite.partial : shown;
  if (name === 'watching') {
    const isAllOurs = shown && !isFollowed && sameAccess(now, landedOf(move, now, lastWrite.partial));
    return blocked(isAllOurs ? VERDICTS.overwritten : VERDICTS.edited, partial);
  }
  // The other half of a patch would overwrite the later change.
  const isOverruled =
    isFollowed && partial && isHalfPatched(move) && !sameAccess(now, partial, patchedParts(move));
  if (isOverruled && !how.isDone) return blocked(VERDICTS.edited, partial);
  return replan(move, { now, partial, followers }, read, how);
}

/** Whether a part of the write that an earlier read showed is gone. To go on would overwrite whoever took it. */
function isTakenBack(move: Move, now: Access, time: number): boolean {
  const { partial, at = 0 } = move.state.lastWrite ?? {};
  const mayLag = move.state.name !== 'waiting' && time < at + READ_LAG_MS && showsBefore(move, now);
  if (!partial || mayLag) return false;
  const shown = withShown(move.before, move, now);
  // Our own write of a base role wipes custom roles.
  const mayWipe = patchedParts(move).includes('role');
  const gone = differingParts(shown, withShown(shown, move, partial));
  return gone.some((part) => part !== 'customRoles' || !mayWipe);
}

function beganBefore({ steps }: Timeline, change: string, other: string): boolean {
  return steps.findIndex((step) => step.change === change) < steps.findIndex((step) => step.change === other);
}

export function blocked(verdict: Verdict, partial: Access | null, fields?: Partial<Move>): Reconciled {
  return { fields, finding: { kind: 'blocked', verdict, partial } };
}

function replan(move: Move, landed: Landed, read: MemberRead, how: Replanning): Reconciled {
  const { now, partial, followers } = landed;
  const { member, timeline, judge } = read;
  // What they would have but for us. The other parts may have moved on, and the record and the guards need them as they are.
  const before = partial ? applyEdit(editBetween({ before: partial, after: move.before }), now) : now;
  const intent = how.intentFor?.(before) ?? move.intent;
  if ('outcome' in intent) return blocked(intent, partial);

  const shift = { before, after: applyEdit(intent.edit, before) };
  const isSame = sameAccess(before, shift.after);
  const earlier = timeline?.writes.filter(({ change }) => !followers.includes(change)) ?? [];
  const isAsPlanned = (planned: Access): boolean => fits(intent.edit, move.parts, planned, shift);
  const isEdited = !isSame && !how.isDone && !expectable(move, earlier, before).some(isAsPlanned);

  const planned = { ...shift, ...project({ ...shift, intent }, timeline, judge.change.id, judge.term) };
  const teams = teamFactsOf({ ...move, ...planned }, read, judge.teams);
  const fields = { ...planned, teams, teamRoles: teamRoles(member), isInvited: member.pendingInvite };
  const fresh = { ...move, ...fields };
  if (!isSame || changesLater(fresh)) {
    const veto = judge.veto(fresh, member);
    // The lock-out is the edit that they would conflict with, and says more.
    if (veto?.code === 'LOCKED_OUT') return blocked(veto, partial);
    if (isEdited) return blocked(VERDICTS.edited, partial);
    // A member who is only skipped is no conflict.
    const unseen = veto?.outcome === 'SKIPPED' ? undefined : unseenGrant(move, fresh, judge);
    if (unseen) return blocked(unseen, partial);
    if (veto) return blocked(veto, partial, fields);
  }
  const repeats = (timeline && asksAnything(intent)) || how.isDone || intent.lifts || intent.restores;
  if (isSame) return { fields, finding: { kind: repeats ? 'repeats' : 'unchanged' } };
  return { fields, finding: partial ? { kind: 'half', partial: now } : { kind: 'toWrite' } };
}

function unseenGrant(shown: Move, fresh: Move, { policy, mayBeHeld }: Judge): Verdict | undefined {
  if (grantsAdmin(fresh, policy) && !grantsAdmin(shown, policy)) {
    if (grantsAdmin({ ...fresh, teams: shown.teams }, policy)) return NEW_ADMIN;
    if (!mayBeHeld || !policy.requireApproval?.adminGrants) return NEW_ADMIN_TEAM;
  }
  const [role] = mayBeHeld ? [] : unseenListedRoles(shown, fresh, policy);
  if (role === undefined) return undefined;
  return conflict(
    `This would now give the role ${quoted(role)}, which needs approval, and which the plan did not show. Plan it again.`,
  );
}

/** `before`, or what is `known` to have landed, with as much of the move as `now` shows. Setting a base role wipes custom roles that were meant to stay. */
export function landedOf(move: Move, now: Access, known?: Access | null): Access {
  const shown = withShown(known ?? move.before, move, now);
  if (shown.role === move.before.role) return shown;
  return { ...shown, customRoles: among(shown.customRoles, now.customRoles) };
}

/** What the member may have without anyone having edited them: a timer may have ended, or an earlier, lost write have landed. */
function expectable(move: Move, writes: readonly OpenWrite[], now: Access): Access[] {
  const planned = shiftsOf(move).map(({ before }) => before);
  const landed = (sofar: Access, write: OpenWrite): Access => withLanded(write, sofar, now);
  return [...planned, ...planned.map((access) => writes.reduce(landed, access))];
}

/** Whether the member is still as planned in all that the write would affect. */
function fits(edit: Edit, parts: readonly Part[], planned: Access, fresh: Shift): boolean {
  const affected = new Set([...parts, ...writtenParts({ ...fresh, parts })]);
  if (unmasksBaseRole(fresh)) affected.add('role');
  return [...affected].every((part) => partFits(edit, part, planned, fresh.before));
}

/** An add or a remove is about its own items, and only minds if one that was as wanted no longer is. */
function partFits(edit: Edit, part: Part, planned: Access, now: Access): boolean {
  const listEdit = part === 'role' ? undefined : edit[part];
  if (part === 'role' || listEdit?.how !== 'merge') return samePart(planned, now, part);
  const [had, has] = [itemsOf(planned, part), itemsOf(now, part)];
  const undone = [...without(among(listEdit.add, had), has), ...without(among(listEdit.remove, has), had)];
  return undone.length === 0;
}
