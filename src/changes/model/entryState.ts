import { type Access, describeAccess } from '../../access/access.js';
import { type Outcome, type Verdict, type VerdictCode, VERDICTS } from './verdict.js';

/** The last request that may have reached the member. Once an entry has this, it keeps it. */
export interface LastWrite {
  /** When it ended. */
  readonly at: number;
  /** Until when one can land whose reply was lost, or that was repeated before a read could tell. 0 if there is none. */
  readonly landsBy: number;
  /** What the member was left with when only part of the write landed. */
  readonly partial: Access | null;
}

/** What this run has tried for the member. */
export interface RetryState {
  /** Requests that were answered and did not do it. */
  readonly misses: number;
  /** Requests that LaunchDarkly refused for what they asked. */
  readonly refusals: number;
  /** Must go through the route for one member. */
  readonly alone: boolean;
  /** What has kept an end from being written. */
  readonly setback: string | null;
  readonly blockers: readonly Blocker[];
}

/** LaunchDarkly has refused one of the entry's requests to a team. The others go on. */
export interface Blocker {
  readonly operation: string;
  readonly reason: string;
  /** False where it may be the token that is at fault. */
  readonly isFinal: boolean;
}

/** `operations` are those of an entry's requests that were answered, where it needs several. */
export type Answer = { readonly operations?: readonly string[] } & (
  | { readonly kind: 'confirmed' | 'lost' }
  /** A reply that does not say what became of each instruction, or that `omitted` the member. */
  | { readonly kind: 'unclear'; readonly refusal?: string; readonly omitted?: boolean }
);

export type EntryState =
  /** Nothing is to be written, but the member has a timeline that the change is yet to join. */
  | { readonly name: 'repeating'; readonly lastWrite: null }
  | { readonly name: 'waiting'; readonly retry: RetryState; readonly lastWrite: LastWrite | null }
  | {
      readonly name: 'sent';
      readonly sentAt: number;
      readonly retry: RetryState;
      readonly lastWrite: LastWrite | null;
    }
  /** Only a read can tell. `unreadable` says why the last one failed. */
  | {
      readonly name: 'unconfirmed';
      readonly sentAt: number;
      readonly answer: Answer;
      readonly unreadable: string | null;
      readonly retry: RetryState;
      readonly lastWrite: LastWrite;
    }
  /** Nothing more is sent. The verdict holds unless the write turns out to land. */
  | { readonly name: 'watching'; readonly verdict: Verdict; readonly lastWrite: LastWrite }
  /** Left for the change's next run. */
  | { readonly name: 'postponed'; readonly reason: string | null; readonly lastWrite: LastWrite | null }
  | { readonly name: 'settled'; readonly verdict: Verdict; readonly lastWrite: LastWrite | null };

/** What a read shows, compared with the entry. */
export type Finding =
  | { readonly kind: 'gone' | 'unchanged' | 'repeats' | 'toWrite' }
  /** Where it is not `exact`, someone else has edited the member too, and may be the one who did it. */
  | { readonly kind: 'applied'; readonly exact: boolean }
  | { readonly kind: 'half'; readonly partial: Access }
  /** All that was sent has landed, and more is to be sent. */
  | { readonly kind: 'advanced'; readonly partial: Access }
  /** It may not be written: the member was edited, or a guard objects. */
  | { readonly kind: 'blocked'; readonly verdict: Verdict; readonly partial: Access | null };

export type EntryEvent =
  | { readonly type: 'sending'; readonly at: number }
  | { readonly type: 'operationRefused'; readonly blocker: Blocker }
  | { readonly type: 'answered'; readonly at: number; readonly answer: Answer }
  /** The whole request was refused, and wrote nothing. */
  | { readonly type: 'returned' }
  /** LaunchDarkly will not make this write for this member. */
  | { readonly type: 'refused'; readonly reason: string; readonly isFinal?: true }
  /** LaunchDarkly could not be read, or written. */
  | { readonly type: 'unreadable' | 'delayed'; readonly reason: string }
  | { readonly type: 'isolated' | 'resumed' }
  /** `at` is when the read began. `mayRepeat`: the request that is in doubt would do no harm if it came twice. */
  | { readonly type: 'read'; readonly at: number; readonly finding: Finding; readonly mayRepeat?: boolean }
  | { readonly type: 'stopped'; readonly verdict: Verdict };

export const FIRST_TRY: RetryState = { misses: 0, refusals: 0, alone: false, setback: null, blockers: [] };

export const WAITING: EntryState = { name: 'waiting', retry: FIRST_TRY, lastWrite: null };
export const REPEATING: EntryState = { name: 'repeating', lastWrite: null };
export const UNCHANGED = settled(VERDICTS.unchanged);

export function waiting(lastWrite: LastWrite | null, retry?: Partial<RetryState>): EntryState {
  return lastWrite || retry ? { name: 'waiting', retry: { ...FIRST_TRY, ...retry }, lastWrite } : WAITING;
}

export function settled(verdict: Verdict, lastWrite: LastWrite | null = null): EntryState {
  return { name: 'settled', verdict, lastWrite };
}

export function outcomeOf(state: EntryState): Outcome {
  switch (state.name) {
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

export function retryOf(state: EntryState): RetryState {
  return 'retry' in state ? state.retry : FIRST_TRY;
}

export function codeOf(state: EntryState): VerdictCode | undefined {
  return 'verdict' in state ? state.verdict.code : undefined;
}

export function reasonOf(state: EntryState): string | null {
  const partial = state.lastWrite?.partial;
  const said = ownReason(state);
  if (!partial) return said;
  return `${said ?? 'The rest is on its way.'} Part of the write landed: the member now has ${describeAccess(partial)}.`;
}

function ownReason(state: EntryState): string | null {
  switch (state.name) {
    case 'repeating':
    case 'waiting':
    case 'sent':
      return retryOf(state).setback;
    case 'unconfirmed':
      return state.unreadable === null
        ? state.retry.setback
        : `The write may have landed, and the member could not be read to find out. ${state.unreadable}`;
    case 'watching':
      return `The write may have landed, or may yet. If it does not: ${state.verdict.reason}`;
    case 'postponed':
      return state.reason;
    case 'settled':
      return state.verdict.reason;
  }
}
