import { type Access, sameAccess } from '../../access/access.js';
import { type Edit, editBetween, editTo } from '../../access/edit.js';
import { LISTS } from '../../access/lists.js';
import { hasStepOf, type Timeline } from '../../access/timeline/Timeline.js';
import { isHalfApplied, withShown, writtenParts } from '../../access/update.js';
import { inSlices } from '../../common/inSlices.js';
import { type Change, hasRun, isExpiry } from '../change.js';
import { changesLater, type Entry, isMove, type Move, pendingMoves } from '../entry.js';
import { failed, outcomeOf, REASONS, settled } from '../entryState.js';
import { movesWithMissingRoles } from '../guard/missingRoles.js';
import { changeNotFound } from '../input/Problems.js';
import { accessWithout, afterReading } from '../temporary/foresee.js';
import type { Planner, Planning } from './Planner.js';

const NO_BEFORE = 'This member joined while the change ran, so their earlier access is not on record.';

/** Gives the members whom a change reached, or may have, the access that they would have had without it. */
export function revertPlanner(id: string): Planner {
  return {
    kind: 'revertChange',
    input: id.trim(),
    listed: 0,
    async fill(planning) {
      const original = await planning.services.store.history.change(id.trim());
      if (!original) return void planning.problems.errors.push(changeNotFound(id));
      if (hasRun(original)) return fill(original, planning);
      const remedy =
        original.status === 'RUNNING' ? 'Cancel it, or wait until it ends.' : 'It has written nothing.';
      const message = `This change is ${original.status}, so it cannot be reverted. ${remedy}`;
      planning.problems.add('INVALID_STATE', ['id'], message);
    },
  };
}

async function fill(original: Change, { services, lookup, plan, term }: Planning): Promise<void> {
  const { store, launchDarkly } = services;
  plan.revertOf = original.id;
  for (const [key, roleId] of original.roleIds) plan.roleIds.set(key, roleId);
  // To undo an early end is to bring the timer back too.
  const timer = await timerEndedBy(original, services.store.history);
  if (timer !== null && timer > term.now) plan.revertAt = timer;
  const isOver = timer !== null && timer <= term.now && term.endsAt === null;

  const entries = await store.history.allEntries(original);
  const timelines = await store.timelines.of(entries.flatMap(({ memberId }) => memberId ?? []));
  const reached = entries.filter((entry) => {
    const timeline = timelines.get(entry.memberId ?? '');
    return wasReached(entry) || (timeline && hasStepOf(timeline, original.id));
  });
  const members = await lookup.index(reached.flatMap(({ memberId }) => memberId ?? []));
  await inSlices(reached, (entry) => {
    const member = members.byId.get(entry.memberId ?? '');
    if (!member) return plan.addMissing({ by: 'id', value: entry.memberId ?? '' }, entry.email);
    if (!isMove(entry)) return plan.addRefused(member, {}, failed(NO_BEFORE));
    const stored = timelines.get(member.id);
    const timeline = stored && afterReading(stored, member, 0);
    const undoing = isOver ? NOTHING : undo(entry, member.access, timeline, original, term.now);
    if (!undoing) return;
    // A revert that is itself temporary is a step like any other, and leaves the timeline's steps where they are.
    const { undoes: _undoes, ...asStep } = undoing.edit;
    const edit = term.endsAt === null && plan.revertAt === null ? undoing.edit : asStep;
    if (undoing.editedSince) plan.addRefused(member, edit, { outcome: 'CONFLICT', reason: REASONS.conflict });
    else plan.add(member, edit);
  });

  const bound = [...plan.roleIds, ...original.roleIds];
  for (const [move, reason] of await movesWithMissingRoles(pendingMoves(plan.entries), bound, launchDarkly)) {
    move.state = settled(failed(reason));
  }
}

/** If the change is a revert by hand of a temporary one, when that would have ended. */
async function timerEndedBy(
  change: Change,
  history: Planning['services']['store']['history'],
): Promise<number | null> {
  if (change.revertOf === null || change.revertAt !== null || isExpiry(change)) return null;
  return (await history.change(change.revertOf))?.revertAt ?? null;
}

function wasReached(entry: Entry): boolean {
  return entry.state.reach !== null || (outcomeOf(entry.state) === 'UNCHANGED' && changesLater(entry));
}

interface Undoing {
  readonly edit: Edit;
  readonly editedSince: boolean;
}

const NOTHING: Undoing = { edit: {}, editedSince: false };

/** Undefined for a member whom a request may have reached, and who shows nothing of it. */
function undo(
  move: Move,
  now: Access,
  timeline: Timeline | undefined,
  original: Change,
  time: number,
): Undoing | undefined {
  const outcome = outcomeOf(move.state);
  const landed = outcome === 'UPDATED' || outcome === 'UNCHANGED';
  const leftAs = move.state.reach?.leftAs;
  const shown = withShown(move.before, move, now);
  if (!landed && outcome !== 'UNKNOWN' && !leftAs && sameAccess(shown, move.before)) return undefined;

  const undidAnother = move.edit.undoes !== undefined || move.edit.ends !== undefined;
  const without = undidAnother ? undefined : accessWithout(timeline, original.id, time);
  // A replay keeps whatever was done since, so it cannot conflict.
  if (without) {
    return {
      edit: { ...editBetween({ before: now, after: without }), undoes: original.id },
      editedSince: false,
    };
  }
  if (original.revertAt !== null) return NOTHING;
  // The timers that were pending then have ended, and what only they gave must not come back for good.
  const lasting = (undidAnother ? undefined : move.later.at(-1)) ?? move;
  const merges =
    !move.edit.role && !undidAnother && LISTS.every((list) => move.edit[list]?.how !== 'replace');
  if (merges) {
    return { edit: editBetween({ before: lasting.after, after: lasting.before }), editedSince: false };
  }

  // A write that landed whole left the custom roles that it was not asked to change. Half a write may have wiped them.
  const parts = writtenParts({ ...lasting, parts: move.parts }).filter(
    (part) => !landed || move.parts.includes(part),
  );
  const known = [lasting.before, lasting.after, ...(leftAs ? [leftAs] : [])];
  return {
    edit: editTo(Object.fromEntries(parts.map((part) => [part, lasting.before[part]]))),
    editedSince:
      !known.some((access) => sameAccess(now, access, parts)) && (landed || !isHalfApplied(move, now)),
  };
}
