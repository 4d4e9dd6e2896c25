import { type Access, rankOf, sameAccess } from '../../../access/access.js';
import { type Edit, editBetween, editTo } from '../../../access/edit.js';
import { LISTS } from '../../../access/lists.js';
import { hasStepOf, replayAt } from '../../../access/timeline/Timeline.js';
import {
  isAShift,
  isGrant,
  isHalfApplied,
  reversed,
  type Shift,
  withShown,
  writtenParts,
} from '../../../access/update.js';
import type { Change } from '../../model/change.js';
import type { Move } from '../../model/entry.js';
import { outcomeOf } from '../../model/entryState.js';
import type { UndoIntent } from '../../model/intent.js';
import { conflict, type Verdict, VERDICTS } from '../../model/verdict.js';
import { byReplay, type Present, UNDO } from './undo.js';

/** `conflict` says why the member has to be left alone. */
export type Undo = UndoIntent & { readonly conflict?: Verdict };

const UNDER_A_TIMER = conflict(
  "A temporary change has overruled this one, and this one's access returns when that ends. Set the access that they should have instead.",
);

/** Undefined for a member whom a request may have reached, and who shows nothing of it. */
export function undoOf(move: Move, original: Change, present: Present): Undo | undefined {
  const { now, timeline } = present;
  const outcome = outcomeOf(move.state);
  const landed = outcome === 'UPDATED' || outcome === 'UNCHANGED';
  const partial = move.state.lastWrite?.partial;
  const shown = withShown(move.before, move, now);
  if (!landed && outcome !== 'UNKNOWN' && !partial && sameAccess(shown, move.before)) return undefined;

  const undidAnother = move.intent.undoes !== undefined;
  // A replay keeps whatever was done since, so it cannot conflict.
  const replay = undidAnother ? undefined : byReplay({ changes: [original.id] }, present);
  if (replay && original.revertAt !== null) return { ...replay, endsAt: original.revertAt };
  const inDoubt = { before: move.before, after: move.after };
  if (replay) return outcome === 'UNKNOWN' ? { ...replay, inDoubt } : replay;
  if (original.revertAt !== null) return UNDO;
  // A revert that wrote nothing only showed after an end, and that is what has to be put back.
  const hidden = undidAnother && outcome === 'UNCHANGED' && move.later.find(isAShift);
  if (hidden) return { ...UNDO, edit: editBetween(reversed(hidden)) };
  // The timers that were pending then have ended, and what only they gave must not come back for good.
  const lasting = (undidAnother ? undefined : move.later.at(-1)) ?? move;
  const merges =
    (move.intent.edit.role?.how ?? 'fallback') === 'fallback' &&
    !undidAnother &&
    LISTS.every((list) => move.intent.edit[list]?.how !== 'replace');
  if (merges) return { ...UNDO, edit: editBetween(reversed(lasting)) };

  // A write that landed whole left the custom roles that it was not asked to change. Half a write may have wiped them.
  const written = writtenParts({ ...lasting, parts: move.parts });
  const parts = written.filter((part) => !landed || move.parts.includes(part));
  const edit = editTo(Object.fromEntries(parts.map((part) => [part, lasting.before[part]])));
  const known = [lasting.before, lasting.after, ...(partial ? [partial] : [])];
  const isKnown = (access: Access): boolean => known.some((each) => sameAccess(access, each, parts));
  const isPartway = isHalfApplied(move, now) || (now.teams !== undefined && sameAccess(now, shown, parts));
  if (isKnown(now) || (!landed && isPartway)) return { ...UNDO, edit };
  const isHidden = timeline && isKnown(replayAt(timeline, Infinity));
  if (!isHidden) return { ...UNDO, edit, conflict: VERDICTS.edited };
  // Only a timer hides the change. What it gave can be taken from beneath, but to give would overrule the timer.
  if (isGrant(reversed(lasting))) return { ...UNDO, edit, conflict: UNDER_A_TIMER };
  const beneath = takingBack(lasting);
  const isOlder = !hasStepOf(timeline, original.id);
  return (isOlder && byReplay({ changes: [], beneath }, present)) || { ...UNDO, edit: beneath };
}

function takingBack(shift: Shift): Edit {
  const { role } = shift.before;
  const lowers = rankOf(role) < rankOf(shift.after.role);
  return { ...editBetween(reversed(shift)), ...(lowers && { role: { to: role, how: 'atMost' } }) };
}
