import { hasStepOf } from '../../../access/timeline/Timeline.js';
import { inSlices } from '../../../common/inSlices.js';
import type { Maybe, Problems } from '../../../common/Problems.js';
import { quoted } from '../../../common/wording.js';
import { movesWithMissingRoles } from '../../guard/missingRoles.js';
import { findChange, type MemberName, memberNames } from '../../input/Lookup.js';
import { type Change, hasRun } from '../../model/change.js';
import type { ChangeStore } from '../../model/ChangeStore.js';
import { changesLater, type Entry, idsOf, isMove, pendingMoves } from '../../model/entry.js';
import { codeOf, outcomeOf, settled } from '../../model/entryState.js';
import { failed } from '../../model/verdict.js';
import type { Planner, Planning } from '../../plan/Planner.js';
import { rulesOf } from '../rulesOf.js';
import { addUndo, presentsOf, UNDO, withLockOuts } from './undo.js';
import { type Undo, undoOf } from './undoOf.js';

export type Listed = Maybe<readonly string[]>;

const NO_BEFORE = 'This member joined while the change ran, so their earlier access is not on record.';

/** Gives the members whom a change reached, or may have, the access that they would have had without it. */
export function revertPlanner(id: string, memberIds: Listed): Planner {
  return {
    kind: 'revertChange',
    intent: UNDO,
    input: memberIds ? [id.trim(), memberIds] : id.trim(),
    listed: memberIds?.length ?? 0,
    async fill(planning) {
      const { services, problems, plan } = planning;
      const original = await endedChange(id, planning);
      if (!original) return;
      const entries = await services.store.history.allEntries(original);
      const origin = await originOf(original, entries, services.store);
      plan.originSeq = origin.seq;
      plan.namesMembers = !origin.byFilter || Boolean(memberIds);
      await fill(original, entriesOf(memberIds, entries, problems), planning);
    },
  };
}

/** To revert a revert or an end redoes the first change, which is as old as it was. One that locked somebody out again is new. */
async function originOf(change: Change, entries: readonly Entry[], store: ChangeStore): Promise<Change> {
  const isNew = change.revertOf === null || entries.some(({ intent }) => intent.restores);
  const earlier = isNew ? undefined : await store.history.change(change.revertOf ?? '');
  return earlier ? originOf(earlier, [], store) : change;
}

/** The change, if it has run and can be taken back. */
export async function endedChange(id: string, { services, problems }: Planning): Promise<Change | null> {
  const change = await findChange(id, services.store, problems);
  if (!change || hasRun(change)) return change;
  const { status } = change;
  const remedy = status === 'RUNNING' ? 'Cancel it, or wait until it ends.' : 'It has written nothing.';
  problems.add('INVALID_STATE', ['id'], `This change is ${status}, so it cannot be reverted. ${remedy}`);
  return null;
}

/** Those of the listed members, or all if there is no list. An empty list must not pass for none. */
export function entriesOf(memberIds: Listed, entries: Entry[], problems: Problems): Entry[] {
  if (!memberIds) return entries;
  const byId = new Map(entries.map((entry) => [entry.memberId, entry]));
  const found = listedIds(memberIds, problems).flatMap(({ value, path }) => {
    if (!byId.has(value)) problems.invalid(path, `This change has no member with the ID ${quoted(value)}.`);
    return byId.get(value) ?? [];
  });
  return [...new Set(found)];
}

export function listedIds(memberIds: readonly string[], problems: Problems): MemberName[] {
  if (memberIds.length === 0) {
    problems.invalid(['memberIDs'], 'memberIDs is an empty list. Give at least one, or leave it out.');
  }
  return memberNames(problems.texts(memberIds, ['memberIDs']), []);
}

async function fill(original: Change, entries: readonly Entry[], planning: Planning): Promise<void> {
  const { services, lookup, plan, term } = planning;
  const { store, launchDarkly } = services;
  plan.details.revertOf = original.id;
  for (const [key, roleId] of original.roleIds) plan.roleIds.set(key, roleId);
  // To undo an early end is to bring the timer back too.
  const timer = await timerEndedBy(original, entries, store);
  if (timer < Infinity && timer > term.now) plan.revertAt = timer;
  const isOver = timer <= term.now && term.endsAt === null;
  const isStanding = term.endsAt === null && plan.revertAt === null;

  const timelines = await store.timelines.of(idsOf(entries));
  // A member can be locked out, or let back in, with nothing written.
  const { locksOut } = rulesOf(original);
  const lockOuts = locksOut ? await store.lockOuts.standing(undefined, term.now) : undefined;
  const concernsLockOut = ({ memberId, intent, state }: Entry): boolean =>
    lockOuts?.get(memberId ?? '')?.some(({ changeId }) => changeId === original.id) ??
    ((intent.lifts ?? intent.restores) !== undefined && codeOf(state) === 'DONE');
  const written = entries.filter((entry) => {
    const timeline = timelines.get(entry.memberId ?? '');
    return wasWritten(entry) || concernsLockOut(entry) || (timeline && hasStepOf(timeline, original.id));
  });
  const members = await lookup.index(idsOf(written));
  const presentOf = await presentsOf(planning, timelines, original.revertAt !== null);
  await inSlices(written, (entry) => {
    const member = members.byId.get(entry.memberId ?? '');
    if (!member) return plan.addMissing({ by: 'id', value: entry.memberId ?? '' }, entry.email);
    if (!isMove(entry)) return plan.addRefused(member, {}, failed(NO_BEFORE, 'MISSING'));
    const present = presentOf(member, entry.before);
    const nothing = isOver || concernsLockOut(entry) ? UNDO : undefined;
    const undo: Undo | undefined = isOver ? nothing : (undoOf(entry, original, present) ?? nothing);
    if (undo?.conflict) plan.addRefused(member, undo.edit, undo.conflict);
    // A revert that is itself temporary is a step like any other, and leaves the timeline's steps where they are.
    else if (undo) addUndo(plan, member, isStanding ? undo : { ...undo, undoes: undefined });
  });
  plan.afterProjection = () => withLockOuts(planning, () => [original.id]);
  const bound = [...plan.roleIds, ...original.roleIds];
  const failures = await movesWithMissingRoles(pendingMoves(plan.entries), bound, launchDarkly);
  for (const [move, verdict] of failures) move.state = settled(verdict);
}

/** If the change ended temporary access early, when the first of that would have ended. Infinity if it did not. */
async function timerEndedBy(change: Change, entries: readonly Entry[], store: ChangeStore): Promise<number> {
  if (change.intent.kind !== 'undo' || change.revertAt !== null) return Infinity;
  const ends = entries.flatMap(({ intent }) => (intent.kind === 'undo' && intent.endsAt) || []);
  if (ends.length > 0) return ends.reduce((first, end) => Math.min(first, end));
  return (change.revertOf !== null && (await store.history.change(change.revertOf))?.revertAt) || Infinity;
}

function wasWritten(entry: Entry): boolean {
  return entry.state.lastWrite !== null || (outcomeOf(entry.state) === 'UNCHANGED' && changesLater(entry));
}
