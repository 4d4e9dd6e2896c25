import { type Access, sameAccess } from '../../../access/access.js';
import { applyEdit, type Edit, editBetween, meets, TAKE_ALL } from '../../../access/edit.js';
import { among, without } from '../../../access/lists.js';
import { fullAccess, type Member } from '../../../access/member.js';
import { lessGivenBack, missingRoleText } from '../../../access/timeline/ending.js';
import {
  hasStepOf,
  replayAt,
  type Timeline,
  timersOf,
  type Undoing,
  undone,
} from '../../../access/timeline/Timeline.js';
import { unmasksBaseRole, withShown } from '../../../access/update.js';
import type { LaunchDarkly } from '../../../launchdarkly/LaunchDarkly.js';
import { currentRoleIds } from '../../guard/missingRoles.js';
import { type Entry, isMove, type Move, shiftsOf } from '../../model/entry.js';
import type { Intent, UndoIntent } from '../../model/intent.js';
import { shiftsDuring } from '../../model/lockOuts.js';
import { conflict, type Verdict } from '../../model/verdict.js';
import type { Plan } from '../../plan/Plan.js';
import type { Planning } from '../../plan/Planner.js';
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
        hasMoreToDo: (now) => isOutrun(intent, now, read),
      }),
    words(mutation, moves) {
      const result = sharedResult(moves);
      return mutation === 'endTemporaryAccess'
        ? ['End the temporary access of']
        : ['Revert', result && `to ${result}`];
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
  if (!timeline || !(undoes.beneath ?? undoes.changes.some((id) => hasStepOf(timeline, id)))) {
    return undefined;
  }
  const replayed = replayAt(undone(timeline, undoes), time);
  const lacking = among(missing, replayed.customRoles);
  const access = { ...replayed, customRoles: without(replayed.customRoles, lacking) };
  const unmasksAdmin = unmasksBaseRole({ before: replayed, after: access }) && access.role === 'admin';
  const after = unmasksAdmin ? { ...access, role: 'no_access' } : access;
  return {
    ...UNDO,
    edit: { ...(now.teams && ABOUT_TEAMS), ...editBetween({ before: now, after }) },
    undoes,
    lacking,
  };
}

/** Whether a late write of what is undone has left something more to take back. */
function isOutrun(
  { undoes, lacking = [] }: UndoIntent,
  now: Access,
  { timeline, judge }: MemberRead,
): boolean {
  const replay = undoes && byReplay(undoes, { now, timeline, time: judge.term.now, missing: lacking });
  return replay !== undefined && !meets(now, replay.edit);
}

function replanned(
  intent: UndoIntent,
  move: Move,
  before: Access,
  { timeline, judge }: MemberRead,
): Intent | Verdict {
  const { undoes, lacking = [], endsAt } = intent;
  if (!undoes) return intent;
  const replay = byReplay(undoes, { now: before, timeline, time: judge.term.now, missing: lacking });
  if (replay) {
    const shown = [applyEdit(intent.edit, before), ...shiftsOf(move).map(({ after }) => after)];
    // To do nothing is harmless, unless an extension made since keeps the access that was to end.
    const isNew = (timer: { endsAt: number }): boolean => move.later.every(({ at }) => at < timer.endsAt);
    const isOvertaken = endsAt !== undefined && timeline && timersOf(undone(timeline, undoes)).some(isNew);
    if (!isOvertaken) shown.push(before);
    const wasShown = shown.some((access) => sameAccess(access, applyEdit(replay.edit, before)));
    return wasShown ? { ...intent, edit: replay.edit } : TIMELINE_MOVED;
  }
  // The timeline has closed, so what is left to do is what the plan showed for after the last end.
  const lasting = move.later.at(-1) ?? move;
  const mayHaveLandedSince =
    endsAt === undefined && sameAccess(lasting.before, lasting.after) && !sameAccess(before, lasting.before);
  const edit = editBetween(lasting);
  const left = intent.inDoubt && withShown(lasting.after, intent.inDoubt, applyEdit(edit, before));
  if (left && !sameAccess(left, lasting.after)) return LANDED_SINCE;
  return mayHaveLandedSince ? TIMELINE_MOVED : { ...intent, edit, undoes: undefined };
}

/** To end temporary access early is to take it away, which a role that cannot be given back must not stop. */
export async function missingRoles(
  timelines: Iterable<Timeline>,
  launchDarkly: LaunchDarkly,
): Promise<(timeline: Timeline | undefined) => string[]> {
  const mayGiveBack = ({ roleIds, seen }: Timeline): boolean =>
    roleIds.some(([key]) => !seen.customRoles.includes(key));
  const current = [...timelines].some(mayGiveBack) ? await currentRoleIds(launchDarkly) : null;
  return (timeline) =>
    current && timeline ? timeline.roleIds.flatMap(([key, id]) => (current.get(key) === id ? [] : key)) : [];
}

export function addUndo(plan: Plan, member: Member, intent: UndoIntent): Entry {
  const entry = plan.addIntent(member, intent);
  entry.shortfall = lessGivenBack(intent.lacking?.map(missingRoleText) ?? []);
  return entry;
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
  const lockOuts = await store.lockOuts.standing(
    moves.map(({ memberId }) => memberId),
    term.now,
  );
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
