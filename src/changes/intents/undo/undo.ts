import { type Access, sameAccess } from '../../../access/access.js';
import { applyEdit, type Edit, editBetween, meets, TAKE_ALL } from '../../../access/edit.js';
import { among, without } from '../../../access/lists.js';
import { accessLike, fullAccess, type Member } from '../../../access/member.js';
import { lessGivenBack, missingRoleText } from '../../../access/timeline/ending.js';
import type { Timeline, Undoing } from '../../../access/timeline/Timeline.js';
import { hasStepOf, replayAt, timersOf, undone } from '../../../access/timeline/Timeline.js';
import { isAShift, unmasksBaseRole, withShown } from '../../../access/update.js';
import { currentRoleIds } from '../../guard/missingRoles.js';
import { idsOf, isMove, type Move, shiftsOf } from '../../model/entry.js';
import type { Intent, UndoIntent } from '../../model/intent.js';
import { shiftsDuring } from '../../model/lockOuts.js';
import { conflict, type Verdict } from '../../model/verdict.js';
import type { Plan } from '../../plan/Plan.js';
import type { Planning } from '../../plan/Planner.js';
import { afterReading } from '../../plan/project.js';
import { type MemberRead, reconcile } from '../../plan/reconcile.js';
import { EDIT_RULES, sharedResult } from '../edit.js';
import type { IntentRules } from '../IntentRules.js';

export const UNDO: UndoIntent = { kind: 'undo', edit: {} };

/** Asks for nothing, but keeps teams in view: by the time of the write, the replay may differ in them. */
const ABOUT_TEAMS: Edit = { teams: { how: 'merge', add: [], remove: [] } };
const TIMELINE_MOVED = conflict(
  "This member's temporary access has changed since the revert was planned. Plan it again.",
);
const LANDED_SINCE = conflict('More of the change has landed since the revert was planned. Plan it again.');

/** A revert, or an early end of temporary access. */
export function undoRules(intent: UndoIntent): IntentRules {
  return {
    ...EDIT_RULES,
    reconcile: (move, read) =>
      reconcile(move, read, {
        intentFor: (before) => replanned(intent, move, before, read),
        // A late write of what is undone may have left something more to take back.
        hasMoreToDo: (now) => !meets(now, replayed(intent, now, read)?.edit ?? {}),
      }),
    words(mutation, moves) {
      if (mutation === 'endTemporaryAccess') return ['End the temporary access of'];
      const result = sharedResult(moves);
      return ['Revert', result && `to ${result}`];
    },
  };
}

/** What is known of the member now. */
export interface Present {
  readonly now: Access;
  readonly timeline: Timeline | undefined;
  readonly time: number;
  /** Custom roles that no longer exist. */
  readonly missing: readonly string[];
}

/** Leads to what the timeline gives without what is undone. Undefined if none of that is on it. */
export function byReplay(undoes: Undoing, { now, timeline, time, missing }: Present): UndoIntent | undefined {
  const isOnIt = timeline && (undoes.beneath ?? undoes.changes.some((id) => hasStepOf(timeline, id)));
  if (!isOnIt) return undefined;
  const left = replayAt(undone(timeline, undoes), time);
  const lacking = among(missing, left.customRoles);
  const access = { ...left, customRoles: without(left.customRoles, lacking) };
  const unmasksAdmin = unmasksBaseRole({ before: left, after: access }) && access.role === 'admin';
  const after = unmasksAdmin ? { ...access, role: 'no_access' } : access;
  const edit = { ...(now.teams && ABOUT_TEAMS), ...editBetween({ before: now, after }) };
  return { ...UNDO, edit, undoes, lacking };
}

function replayed(intent: UndoIntent, now: Access, { timeline, judge }: MemberRead): UndoIntent | undefined {
  const { undoes, lacking: missing = [] } = intent;
  return undoes && byReplay(undoes, { now, timeline, time: judge.term.now, missing });
}

function replanned(intent: UndoIntent, move: Move, before: Access, read: MemberRead): Intent | Verdict {
  const { undoes, endsAt } = intent;
  if (!undoes) return intent;
  const replay = replayed(intent, before, read);
  if (replay) {
    const shown = [applyEdit(intent.edit, before), ...shiftsOf(move).map(({ after }) => after)];
    // To do nothing is harmless, unless an extension made since keeps the access that was to end.
    const isNew = (timer: { endsAt: number }): boolean => move.later.every(({ at }) => at < timer.endsAt);
    const timers = read.timeline ? timersOf(undone(read.timeline, undoes)) : [];
    const isOvertaken = endsAt !== undefined && timers.some(isNew);
    if (!isOvertaken) shown.push(before);
    const wasShown = shown.some((access) => sameAccess(access, applyEdit(replay.edit, before)));
    return wasShown ? { ...intent, edit: replay.edit } : TIMELINE_MOVED;
  }
  // The timeline has closed, so what is left to do is what the plan showed for after the last end.
  const lasting = move.later.at(-1) ?? move;
  const mayHaveLandedSince =
    endsAt === undefined && !isAShift(lasting) && !sameAccess(before, lasting.before);
  const edit = editBetween(lasting);
  const left = intent.inDoubt && withShown(lasting.after, intent.inDoubt, applyEdit(edit, before));
  if (left && !sameAccess(left, lasting.after)) return LANDED_SINCE;
  return mayHaveLandedSince ? TIMELINE_MOVED : { ...intent, edit, undoes: undefined };
}

/** Gives what is known of a member now. To end temporary access early is to take it away, which a deleted role must not stop. */
export async function presentsOf(
  { services, term }: Planning,
  timelines: ReadonlyMap<string, Timeline>,
  isEnd: boolean,
): Promise<(member: Member, like: Access) => Present> {
  const mayGiveBack = ({ roleIds, seen }: Timeline): boolean =>
    roleIds.some(([key]) => !seen.customRoles.includes(key));
  const current =
    isEnd && [...timelines.values()].some(mayGiveBack) && (await currentRoleIds(services.launchDarkly));
  return (member, like) => {
    const stored = timelines.get(member.id);
    const timeline = stored && afterReading(stored, member, 0, like);
    const missing =
      timeline?.roleIds.flatMap(([key, id]) => (current && current.get(key) !== id ? key : [])) ?? [];
    return { now: accessLike(member, like), timeline, time: term.now, missing };
  };
}

export function addUndo(plan: Plan, member: Member, intent: UndoIntent): void {
  plan.addIntent(member, intent).shortfall = lessGivenBack(intent.lacking?.map(missingRoleText) ?? []);
}

/**
 * Adds what undoing these changes does to lock-outs: it lifts those that they are, and restores those that they
 * lifted. A member who keeps access from another change is not locked out again.
 */
export async function withLockOuts(
  { services: { store }, plan, term }: Planning,
  undoneFor: (move: Move) => readonly string[],
): Promise<void> {
  const moves = plan.entries.filter(isMove);
  const lockOuts = await store.lockOuts.standing(idsOf(moves), term.now);
  // A revert that is itself temporary gives the access back later.
  const lifted =
    term.endsAt === null ? await store.lockOuts.liftedBy([...new Set(moves.flatMap(undoneFor))]) : [];
  const liftsByMember = new Map(lifted.map((lift) => [`${lift.memberId} ${lift.changeId}`, lift]));
  for (const move of moves) {
    const { memberId, position } = move;
    const lifts = among(undoneFor(move), lockOuts.get(memberId)?.map(({ changeId }) => changeId) ?? []);
    const restores = undoneFor(move).filter((id) => {
      const [lift, member] = [liftsByMember.get(`${memberId} ${id}`), plan.members[position]];
      if (!lift || !member) return false;
      const last = shiftsDuring(move, plan.revertAt ?? lift.lockOutEndsAt).at(-1) ?? move;
      const left = { ...fullAccess(member), ...last.after };
      return lift.isTemporary || meets(left, TAKE_ALL);
    });
    if (lifts.length > 0) move.intent = { ...move.intent, lifts };
    if (restores.length > 0) move.intent = { ...move.intent, restores };
  }
}
