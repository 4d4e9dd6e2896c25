import type { Part } from '../../access/access.js';
import { pinned } from '../../access/edit.js';
import { confirm, stepFor } from '../../access/timeline/observe.js';
import {
  append,
  type Asked,
  asksAnything,
  closeWrites,
  type Grantable,
  hasStepOf,
  intend,
  isOverruled,
  land,
  openTimeline,
  type Step,
  type Timeline,
  withRoleIds,
  withTeamSnapshots,
} from '../../access/timeline/Timeline.js';
import { type Shift, writtenParts } from '../../access/update.js';
import { CUT_OFF_MS, READ_LAG_MS } from '../../launchdarkly/timing.js';
import type { RoleIds } from '../guard/missingRoles.js';
import type { IntentRules } from '../intents/IntentRules.js';
import type { Move } from '../model/entry.js';
import { outcomeOf } from '../model/entryState.js';
import type { Verdict } from '../model/verdict.js';

/** How soon a write that lands late over a later change is noticed. */
const WATCH_MS = 2000;

/** What a change's steps have in common. */
export interface Author {
  readonly changeId: string;
  readonly endsAt: number | null;
  readonly grantable: Grantable | undefined;
  readonly roleIds: RoleIds;
  readonly now: number;
  readonly rules: IntentRules;
}

type MaybeTimeline = Timeline | undefined;

/** Whether the timeline has just taken in a read, and if so, whether the change had stopped writing by then. */
export type ReadTaken = 'none' | 'whileWriting' | 'whileWatching';

/**
 * The member's timeline, brought in line with the state of their entry. A temporary change opens one before it
 * writes, and a standing change only when a reply is lost.
 */
export function updateTimeline(
  timeline: MaybeTimeline,
  move: Move,
  author: Author,
  reading: ReadTaken,
): MaybeTimeline {
  const { state } = move;
  if (state.name === 'sent' || state.name === 'unconfirmed') {
    const isLost = state.name === 'unconfirmed' && state.answer.kind === 'lost';
    const isNeeded = timeline !== undefined || author.endsAt !== null || isLost;
    return isNeeded ? withWrite(timeline, move, author, state.sentAt + CUT_OFF_MS) : undefined;
  }
  const landsBy = state.lastWrite?.landsBy ?? 0;
  // A read can settle an entry before its lost reply has been saved, and leave the write open.
  const isNewlyOpen = !timeline && landsBy > author.now;
  // A temporary lock-out needs its timer even with nothing to write, or it could be neither extended nor ended.
  const isTimed = author.rules.locksOut && author.endsAt !== null && outcomeOf(state) === 'UNCHANGED';
  const known = timeline ?? (isTimed ? openTimeline(move.before, move.teamRoles) : undefined);
  const open = isNewlyOpen ? withWrite(timeline, move, author, landsBy) : known;
  // Whatever it was answered, a write that no read has judged may be what the next one shows.
  if (!open || state.name === 'watching') return open;
  const isNew = state.name === 'settled' && !(reading === 'whileWatching' && isInThePast(open, author));
  // Without a read, LaunchDarkly's word for the write has to do.
  const isTakenOnTrust = reading === 'none' && outcomeOf(state) === 'UPDATED';
  const seen = isTakenOnTrust ? confirm(open, author.changeId, move.after) : open;
  const concluded = isNew ? conclude(seen, move, state.verdict, author) : open;
  // A request that was repeated before a read could tell stays open with the rest.
  const openUntil = landsBy && state.name === 'waiting' ? (state.lastWrite?.at ?? 0) + CUT_OFF_MS : landsBy;
  return closeWrites(concluded, author.changeId, openUntil && openUntil + READ_LAG_MS);
}

/** For a member whom a lost `replaceAll*` had nothing to change for. Landing late, it would still undo a later change. */
export function exposed(timeline: MaybeTimeline, move: Move, author: Author, landsBy: number): Timeline {
  return land(withWrite(timeline, move, author, landsBy, move.parts), author.changeId);
}

function withWrite(
  timeline: MaybeTimeline,
  move: Move,
  author: Author,
  landsBy: number,
  written: readonly Part[] = writtenParts(move),
): Timeline {
  const { before, after } = move;
  const write = { change: author.changeId, before, after, written, until: landsBy + READ_LAG_MS };
  const roleIds = [...before.customRoles, ...after.customRoles].flatMap((key): [string, string][] => {
    const id = author.roleIds.get(key);
    return id === undefined || timeline?.seen.customRoles.includes(key) ? [] : [[key, id]];
  });
  const intended = intend(timeline ?? openTimeline(before, move.teamRoles), stepOf(move, author), write);
  // An end compares teams with what the guards judged, so what it reads of them must not replace that.
  return withRoleIds(withTeamSnapshots(intended, author.rules.isGuarded ? move.teams : []), roleIds);
}

/**
 * A stopped change that has no step did what it did before this timeline began. A step added now would pass for
 * later than the changes that followed it.
 */
function isInThePast(timeline: Timeline, { changeId, rules }: Author): boolean {
  return !hasStepOf(timeline, changeId) && !rules.locksOut;
}

function conclude(timeline: Timeline, move: Move, verdict: Verdict, author: Author): Timeline {
  const { changeId } = author;
  const hasStep = hasStepOf(timeline, changeId);
  switch (verdict.outcome) {
    case 'UPDATED': {
      // What undoes another step is worked out at each read, so it may have changed since it was sent.
      if (!move.intent.undoes && hasStep) return land(timeline, changeId);
      const steps = timeline.steps.filter(({ change }) => change !== changeId);
      return append({ ...timeline, steps }, stepOf(move, author));
    }
    case 'UNCHANGED':
      return asksAnything(move.intent) ? append(timeline, stepOf(move, author)) : timeline;
    case 'SKIPPED':
    case 'CONFLICT':
    case 'FAILED': {
      const edit = author.rules.stepWhenShort(move, verdict);
      if (!edit) return timeline;
      if (hasStep) return land(timeline, changeId, edit);
      const after = move.state.lastWrite?.partial ?? move.before;
      return append(timeline, stepOf({ ...move, intent: { edit }, after }, author));
    }
  }
}

export function stepOf(
  move: Shift & { readonly intent: Asked },
  { changeId, endsAt, grantable }: Pick<Author, 'changeId' | 'endsAt' | 'grantable'>,
): Step {
  const asked = { ...move.intent, edit: pinned(move.intent.edit, move.before) };
  return { ...stepFor(changeId, asked, move, endsAt), ...(endsAt !== null && grantable && { grantable }) };
}

/** When the member has to be read next for their open writes. Null if there are none. */
export function watchTime(timeline: MaybeTimeline, now: number): number | null {
  if (!timeline || timeline.writes.length === 0) return null;
  const last = Math.max(...timeline.writes.map(({ until }) => until));
  const mayUndo = timeline.writes.some((write) => isOverruled(timeline, write));
  return mayUndo ? Math.min(last, now + WATCH_MS) : last;
}
