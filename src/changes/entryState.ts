// An entry's life, as one pure function. The run does the I/O, and tells it what happened.
import { type Access, describeAccess, sameAccess } from '../access/access.js';

/** A read can be a second behind a write. */
export const READ_LAG_MS = 1200;
/** LaunchDarkly cuts a request off after about 24 s. Until then, one whose reply was lost can still land. */
export const CUT_OFF_MS = 28_800;
const MAX_TRIES = 3;

export type Outcome = 'PENDING' | 'UPDATED' | 'UNCHANGED' | 'SKIPPED' | 'CONFLICT' | 'FAILED' | 'UNKNOWN';

export interface Verdict {
  readonly outcome: Exclude<Outcome, 'PENDING' | 'UNKNOWN'>;
  readonly reason: string | null;
}

/** A request may have reached the member. Once an entry has this, it keeps it. */
export interface Reach {
  /** When the last such request ended. */
  readonly at: number;
  /** Until when one whose reply was lost can land. 0 if there is none. */
  readonly landsBy: number;
  /** What the member was left with when only part of the write landed. */
  readonly leftAs: Access | null;
}

/** What this run has tried for the member. */
export interface Effort {
  /** Requests that were answered and did not do it. */
  readonly misses: number;
  /** Requests that LaunchDarkly refused for what they asked. */
  readonly refusals: number;
  /** Must go through the route for one member. */
  readonly alone: boolean;
  /** It ends temporary access, so it is postponed where another would fail. */
  readonly insists: boolean;
  /** What has kept an end from being written. */
  readonly setback: string | null;
  readonly bars: readonly Bar[];
}

/** LaunchDarkly has refused one of the entry's requests to a team. The others go on. */
export interface Bar {
  readonly leg: string;
  readonly reason: string;
  /** False where it may be the token that is at fault. */
  readonly isFinal: boolean;
}

/** Which of an entry's requests were answered, where it needs several. */
type Legs = { readonly legs?: readonly string[] };

export type Answer =
  /** With success, which a read has to bear out all the same. */
  | ({ readonly kind: 'confirmed' } & Legs)
  /** With a reply that does not say what became of each instruction. */
  | ({ readonly kind: 'unclear'; readonly refusal: string | undefined } & Legs)
  | { readonly kind: 'lost' };

export type EntryState =
  /** Nothing is to be written, but the member has a timeline that the change is yet to join. */
  | { readonly phase: 'repeating'; readonly reach: null }
  | { readonly phase: 'waiting'; readonly effort: Effort; readonly reach: Reach | null }
  | { readonly phase: 'sent'; readonly sentAt: number; readonly effort: Effort; readonly reach: Reach | null }
  /** Only a read can tell. `unreadable` says why the last one failed. */
  | {
      readonly phase: 'unconfirmed';
      readonly sentAt: number;
      readonly answer: Answer;
      readonly unreadable: string | null;
      readonly effort: Effort;
      readonly reach: Reach;
    }
  /** Nothing more is sent. The verdict holds unless the write turns out to land. */
  | { readonly phase: 'watching'; readonly verdict: Verdict; readonly reach: Reach }
  /** Left for the change's next run. */
  | { readonly phase: 'postponed'; readonly reason: string | null; readonly reach: Reach | null }
  | { readonly phase: 'settled'; readonly verdict: Verdict; readonly reach: Reach | null };

/** What a read shows, compared with the entry. */
export type Finding =
  | { readonly kind: 'gone' | 'unchanged' | 'repeats' | 'toWrite' }
  /** Where it is not `exact`, someone else has edited the member too, and may be the one who did it. */
  | { readonly kind: 'applied'; readonly exact: boolean }
  | { readonly kind: 'half'; readonly leftAs: Access }
  /** All that was sent has landed, and more is to be sent. */
  | { readonly kind: 'advanced'; readonly leftAs: Access }
  /** It may not be written: the member was edited, or a guard objects. */
  | { readonly kind: 'barred'; readonly verdict: Verdict; readonly leftAs: Access | null };

export type EntryEvent =
  | { readonly type: 'sending'; readonly at: number }
  | ({ readonly type: 'confirmed'; readonly at: number } & Legs)
  | { readonly type: 'legRefused'; readonly bar: Bar }
  | { readonly type: 'answered'; readonly at: number; readonly answer: Answer }
  /** The whole request was refused, and wrote nothing. */
  | { readonly type: 'returned' }
  /** LaunchDarkly will not make this write for this member. */
  | { readonly type: 'refused'; readonly reason: string }
  /** LaunchDarkly could not be read, or written. */
  | { readonly type: 'unreadable' | 'delayed'; readonly reason: string }
  | { readonly type: 'isolated' | 'resumed' }
  /** `at` is when the read began. */
  | { readonly type: 'read'; readonly at: number; readonly finding: Finding }
  | { readonly type: 'stopped'; readonly verdict: Verdict };

export const REASONS = {
  missing: 'No such member is in the account.',
  conflict: 'Someone else changed this member in the meantime. Their change was kept.',
  cancelled: 'The change was cancelled before this member was written.',
  timeUp: "The change's revertAt came before this member was written.",
  unplanned: 'LaunchDarkly changed this member, although the plan did not list them.',
  notLanded: 'The write did not land.',
} as const;

const FIRST_TRY: Effort = { misses: 0, refusals: 0, alone: false, insists: false, setback: null, bars: [] };
const UPDATED: Verdict = { outcome: 'UPDATED', reason: null };

export const WAITING: EntryState = { phase: 'waiting', effort: FIRST_TRY, reach: null };
export const REPEATING: EntryState = { phase: 'repeating', reach: null };
export const UNCHANGED = settled({ outcome: 'UNCHANGED', reason: null });

export function waiting(
  insists: boolean,
  reach: Reach | null = null,
  setback: string | null = null,
): EntryState {
  return insists || reach ? { phase: 'waiting', effort: { ...FIRST_TRY, insists, setback }, reach } : WAITING;
}

/** For an entry that an earlier run left so. Without `lostAt`, its request was answered. */
export function unconfirmed(
  insists: boolean,
  reach: Reach,
  lostAt: number | undefined,
  unreadable: string | null,
): EntryState {
  const answer: Answer = lostAt === undefined ? { kind: 'unclear', refusal: undefined } : { kind: 'lost' };
  const effort = { ...FIRST_TRY, insists };
  return { phase: 'unconfirmed', sentAt: lostAt ?? reach.at, answer, unreadable, effort, reach };
}

export function settled(verdict: Verdict, reach: Reach | null = null): EntryState {
  return { phase: 'settled', verdict, reach };
}

export function failed(reason: string): Verdict {
  return { outcome: 'FAILED', reason };
}

export function next(state: EntryState, event: EntryEvent): EntryState {
  switch (event.type) {
    case 'sending':
      return state.phase === 'waiting' ? { ...state, phase: 'sent', sentAt: event.at } : state;
    case 'confirmed':
      if (state.phase !== 'sent') return state;
      // An end is only over when a read shows it, and what lands in parts is always read back.
      return state.effort.insists || state.reach?.leftAs || event.legs
        ? next(state, { type: 'answered', at: event.at, answer: { kind: 'confirmed', legs: event.legs } })
        : settled(UPDATED, reachedAt(state.reach, event.at));
    case 'answered': {
      if (state.phase !== 'sent') return state;
      const reach = reachedAt(state.reach, event.at);
      // A request can be held up on its way, so its time to land is counted from when its reply was given up.
      const sentAt = event.answer.kind === 'lost' ? event.at : state.sentAt;
      return { ...state, phase: 'unconfirmed', sentAt, answer: event.answer, unreadable: null, reach };
    }
    case 'returned':
      return state.phase === 'sent' ? { phase: 'waiting', effort: state.effort, reach: state.reach } : state;
    case 'refused': {
      if (state.phase !== 'sent' && state.phase !== 'waiting') return state;
      const effort = { ...state.effort, refusals: state.effort.refusals + 1 };
      // An end tries again with less to give back.
      return effort.insists && effort.refusals < MAX_TRIES
        ? { phase: 'waiting', effort, reach: state.reach }
        : conclude(state, failed(event.reason), state.reach);
    }
    case 'legRefused':
      return 'effort' in state
        ? { ...state, effort: { ...state.effort, bars: [...state.effort.bars, event.bar] } }
        : state;
    case 'resumed':
      return state.phase === 'postponed' ? waiting(true, state.reach, state.reason) : state;
    case 'isolated':
      return state.phase === 'waiting' ? { ...state, effort: { ...state.effort, alone: true } } : state;
    case 'unreadable':
      return state.phase === 'unconfirmed' ? { ...state, unreadable: event.reason } : state;
    case 'delayed':
      return state.phase === 'waiting' && state.effort.insists && state.effort.setback !== event.reason
        ? { ...state, effort: { ...state.effort, setback: event.reason } }
        : state;
    case 'read':
      return state.phase === 'settled' || state.phase === 'sent' || state.phase === 'postponed'
        ? state
        : afterRead(state, event.finding, event.at);
    case 'stopped':
      if (state.phase === 'settled' || state.phase === 'watching' || state.phase === 'postponed') {
        return state;
      }
      return state.phase === 'unconfirmed' && !state.effort.insists
        ? { phase: 'watching', verdict: event.verdict, reach: withOpenWrite(state) }
        : conclude(state, event.verdict, withOpenWrite(state));
  }
}

type Readable = Extract<EntryState, { phase: 'repeating' | 'waiting' | 'unconfirmed' | 'watching' }>;

function afterRead(state: Readable, finding: Finding, at: number): EntryState {
  if (finding.kind === 'gone') return settled({ outcome: 'SKIPPED', reason: REASONS.missing }, state.reach);
  const mayLag = state.phase === 'unconfirmed' && at < state.reach.at + READ_LAG_MS;
  if (finding.kind === 'applied') {
    // What an earlier request did may be all that shows, and half of this one could undo it.
    if (mayLag && state.reach.landsBy > 0) return { ...state, unreadable: null };
    // With two requests open, the read does not say which of them landed.
    const reach = state.reach?.landsBy || !finding.exact ? withOpenWrite(state) : state.reach;
    return settled(UPDATED, reach && { ...reach, leftAs: null });
  }
  // The read may be from before the write, so "not there" means nothing yet.
  if (mayLag && finding.kind !== 'advanced') return { ...state, unreadable: null };

  const leftAs = 'leftAs' in finding ? finding.leftAs : null;
  const known = withOpenWrite(state);
  const reach = known && { ...known, leftAs };
  if (state.phase === 'watching') {
    const earlier = state.reach.leftAs;
    // Half a write is completed even now, since it may have unmasked an admin.
    if (finding.kind === 'half' && !(earlier && sameAccess(earlier, finding.leftAs))) {
      return waiting(false, reach);
    }
    return at < state.reach.at + READ_LAG_MS ? state : conclude(state, state.verdict, reach, at);
  }
  switch (finding.kind) {
    case 'unchanged':
      return settled({ outcome: 'UNCHANGED', reason: null }, reach);
    case 'repeats':
      return REPEATING;
    case 'barred':
      return conclude(state, finding.verdict, reach, at);
    case 'advanced':
      return {
        phase: 'waiting',
        effort: { ...('effort' in state ? state.effort : FIRST_TRY), misses: 0 },
        reach,
      };
    case 'toWrite':
    case 'half':
      return state.phase === 'unconfirmed'
        ? afterMiss(state, reach, at)
        : { phase: 'waiting', effort: state.phase === 'waiting' ? state.effort : FIRST_TRY, reach };
  }
}

function afterMiss(
  state: Extract<EntryState, { phase: 'unconfirmed' }>,
  reach: Reach | null,
  at: number,
): EntryState {
  const { answer } = state;
  const effort = answer.kind === 'lost' ? state.effort : { ...state.effort, misses: state.effort.misses + 1 };
  const refusal = answer.kind === 'unclear' ? answer.refusal : undefined;
  const isHalf = Boolean(reach?.leftAs);
  if (effort.misses >= MAX_TRIES || (refusal !== undefined && !isHalf && !effort.insists)) {
    const reason = refusal ?? 'LaunchDarkly accepted the request, but did not change the member.';
    return conclude(state, failed(reason), reach, at);
  }
  // One JSON patch sets every part at once, so it cannot land by halves.
  const alone = effort.alone || (isHalf && effort.misses === MAX_TRIES - 1);
  return { phase: 'waiting', effort: { ...effort, alone }, reach };
}

/** Nothing more will be sent in this run. `readAt` is when the last read began, if one has just been made. */
function conclude(state: EntryState, verdict: Verdict, reach: Reach | null, readAt = 0): EntryState {
  if ('effort' in state && state.effort.insists) return { phase: 'postponed', reason: verdict.reason, reach };
  if (reach && reach.landsBy > 0 && readAt < reach.landsBy + READ_LAG_MS) {
    return { phase: 'watching', verdict, reach };
  }
  // A member who was changed in part was not skipped.
  const outcome = verdict.outcome === 'SKIPPED' && reach?.leftAs ? 'FAILED' : verdict.outcome;
  return settled({ ...verdict, outcome }, reach && { ...reach, landsBy: 0 });
}

function reachedAt(reach: Reach | null, at: number): Reach {
  return { at, landsBy: reach?.landsBy ?? 0, leftAs: reach?.leftAs ?? null };
}

function withOpenWrite<State extends EntryState>(state: State): State['reach'] {
  return state.phase === 'unconfirmed' && state.answer.kind === 'lost'
    ? { ...state.reach, landsBy: state.sentAt + CUT_OFF_MS }
    : state.reach;
}

export function outcomeOf(state: EntryState): Outcome {
  switch (state.phase) {
    case 'repeating':
      return 'UNCHANGED';
    case 'waiting':
    case 'sent':
    case 'postponed':
      return 'PENDING';
    case 'unconfirmed':
      return state.unreadable === null ? 'PENDING' : 'UNKNOWN';
    case 'watching':
      return 'UNKNOWN';
    case 'settled':
      return state.verdict.outcome;
  }
}

export function reasonOf(state: EntryState): string | null {
  const leftAs = state.reach?.leftAs;
  const said = ownReason(state);
  if (!leftAs) return said;
  return `${said ?? 'The rest is on its way.'} Part of the write landed: the member now has ${describeAccess(leftAs)}.`;
}

function ownReason(state: EntryState): string | null {
  switch (state.phase) {
    case 'repeating':
      return null;
    case 'waiting':
    case 'sent':
      return state.effort.setback;
    case 'unconfirmed':
      return state.unreadable === null
        ? state.effort.setback
        : `The write may have landed, and the member could not be read to find out. ${state.unreadable}`;
    case 'watching':
      return `The write may have landed, or may yet. If it does not: ${state.verdict.reason}`;
    case 'postponed':
      return state.reason;
    case 'settled':
      return state.verdict.reason;
  }
}
