import { hasAdminAccess } from '../access/effectiveRoles.js';
import type { Update } from '../access/update.js';
import type { Counts, Entry, Outcome } from './change.js';
import type { Policy } from './guard/policy.js';

/** An entry for a member whose earlier and intended access are both known. */
export type Move = Entry & Update;

export function isMove(entry: Entry): entry is Move {
  return entry.memberId !== null && entry.before !== null && entry.after !== null;
}

export function pendingMoves(entries: readonly Entry[]): Move[] {
  return entries.filter((entry): entry is Move => entry.outcome === 'PENDING' && isMove(entry));
}

/** What is left to write: all of the move, or the rest of one that was half applied. */
export function remainderOf(move: Move): Update {
  return move.leftAs ? { ...move, before: move.leftAs } : move;
}

export const COUNTED_AS: Record<Outcome, Lowercase<Outcome>> = {
  PENDING: 'pending',
  UPDATED: 'updated',
  UNCHANGED: 'unchanged',
  SKIPPED: 'skipped',
  CONFLICT: 'conflict',
  FAILED: 'failed',
  UNKNOWN: 'unknown',
};

export function countsOf(entries: readonly Entry[]): Counts {
  const counts = { pending: 0, updated: 0, unchanged: 0, skipped: 0, conflict: 0, failed: 0, unknown: 0 };
  for (const { outcome } of entries) counts[COUNTED_AS[outcome]] += 1;
  return { total: entries.length, ...counts };
}

export function hasFailures({ failed, conflict, unknown }: Counts): boolean {
  return failed + conflict + unknown > 0;
}

export function statusAfterRun(counts: Counts): 'SUCCEEDED' | 'PARTIAL' | 'FAILED' {
  if (!hasFailures(counts)) return 'SUCCEEDED';
  return counts.updated + counts.unknown > 0 ? 'PARTIAL' : 'FAILED';
}

/** 1 if the move gives admin access, -1 if it takes it away, else 0. */
export function adminShift(
  { before, after, teamRoles }: Pick<Move, 'before' | 'after' | 'teamRoles'>,
  { adminCustomRoles }: Policy,
): number {
  return (
    Number(hasAdminAccess(after, teamRoles, adminCustomRoles)) -
    Number(hasAdminAccess(before, teamRoles, adminCustomRoles))
  );
}

export const REASONS = {
  missing: 'No such member is in the account.',
  conflict: 'Someone else changed this member in the meantime. Their change was kept.',
  cancelled: 'The change was cancelled before this member was written.',
  timeUp: "The change's revertAt came before this member was written.",
  unplanned: 'LaunchDarkly changed this member, although the plan did not list them.',
} as const;
