import { withParts } from '../../access/access.js';
import { isGrant, type Shift } from '../../access/update.js';
import { NONE } from '../../common/NONE.js';
import { hasRun, type NewChange, type Status } from './change.js';
import { type Entry, isMove, isSettled, type Move } from './entry.js';
import { codeOf } from './entryState.js';
import { conflict, skipped, type Verdict } from './verdict.js';

/** A lock-out of one member that has started, and has been neither lifted for good nor ended. A member can have several. */
export interface LockOut {
  readonly memberId: string;
  readonly email: string | null;
  readonly changeId: string;
  readonly since: number;
  /** The last change that was on record when it started. Only one with a higher number is newer. */
  readonly afterSeq: number;
  readonly endsAt: number | null;
  readonly verifiedAt: number | null;
  /** A temporary grant has let the member in, and it holds again when that ends. */
  readonly isSuspended: boolean;
}

/** A change has lifted one of the member's lock-outs. */
export interface Lift {
  readonly memberId: string;
  readonly changeId: string;
  readonly isTemporary: boolean;
  readonly lockOutEndsAt: number | null;
}

/** Each member's, oldest first. */
export type LockOuts = ReadonlyMap<string, readonly LockOut[]>;

/** What a step of a change does to lock-outs. It is saved in that step's transaction. */
export interface LockOutUpdate {
  readonly locked: readonly Move[];
  /** It stopped before it did anything to them. */
  readonly dropped: readonly Move[];
  /** Their `lifts` and `restores` take effect. */
  readonly done: readonly Move[];
}

/** The move now, and after each pending end that comes before the lock-out's own. */
export function shiftsDuring(move: Move, endsAt: number | null): Shift[] {
  return [move, ...move.later.filter(({ at }) => at < (endsAt ?? Infinity))];
}

/** Role attributes alone let nobody in, so they neither lift a lock-out nor run into one. */
export function letsIn(move: Move, lockOut: { endsAt: number | null; isSuspended?: boolean }): boolean {
  // What an undo uncovers of a temporary grant ends with that grant, which has suspended the lock-out already.
  const shifts = shiftsDuring(move, lockOut.endsAt).slice(lockOut.isSuspended && move.intent.undoes ? -1 : 0);
  return shifts.some(({ before, after }) =>
    isGrant({ before: withParts(before, after, ['roleAttributes']), after }),
  );
}

/** Those that the move would go against, and does not lift. */
export function lockOutsAgainst(move: Move, lockOuts: LockOuts): readonly LockOut[] {
  const isAgainst = (each: LockOut): boolean =>
    !move.intent.lifts?.includes(each.changeId) && letsIn(move, each);
  return lockOuts.get(move.memberId)?.filter(isAgainst) ?? NONE;
}

export function lockOutVerdict({ changeId, since }: LockOut, isFiltered: boolean): Verdict {
  const reason = `This member has been locked out since ${new Date(since).toISOString()}, by change ${changeId}, so filters and older work give them nothing. To let them back in, name them in a new change, or revert the lock-out.`;
  return isFiltered ? skipped('LOCKED_OUT', reason) : conflict(reason, 'LOCKED_OUT');
}

/** `from` is the status as stored, or null for a new change. `moved` are the entries that are being saved. */
export function lockOutUpdate(
  { status }: NewChange,
  from: Status | null,
  locksOut: boolean,
  entries: readonly Entry[],
  moved: readonly Entry[] = [],
): LockOutUpdate {
  const starts = locksOut && status === 'RUNNING' && from !== 'RUNNING';
  const hasStarted = from === 'RUNNING' || (from !== null && hasRun({ status: from }));
  const ended = hasStarted ? moved.filter(isMove).filter(isSettled) : [];
  const isRejected = from === 'RUNNING' && status === 'REJECTED';
  return {
    locked: starts ? entries.filter(isMove).filter((move) => !isSettled(move)) : [],
    dropped: !locksOut ? [] : isRejected ? entries.filter(isMove) : ended.filter(wasCalledOff),
    done: ended.filter(({ intent, state }) =>
      codeOf(state) === 'DONE' ? (intent.lifts ?? intent.restores) : intent.lifts && state.lastWrite?.partial,
    ),
  };
}

/** By a person or a guard. One that LaunchDarkly made fall short is a lock-out all the same. */
function wasCalledOff({ state }: Move): boolean {
  return !state.lastWrite && ['CANCELLED', 'PROTECTED', 'NOT_ALLOWED'].includes(codeOf(state) ?? '');
}
