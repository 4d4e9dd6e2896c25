import { describeAccess, sameAccess, withParts } from '../../access/access.js';
import { type Member, teamRoles } from '../../access/member.js';
import { affectedParts, isHalfApplied, writtenParts } from '../../access/update.js';
import type { Entry } from '../change.js';
import { type Move, REASONS } from '../entry.js';

/** Gives the reason why a move may not be written to this member, or null. */
export type Veto = (member: Member, move: Move) => string | null;

/**
 * What a fresh read of the member means for their entry. `sent` says that a write of ours may have
 * reached them, which is what tells UPDATED from UNCHANGED, and half a write from someone else's edit.
 */
export function reconcile(move: Move, member: Member | undefined, sent: boolean, veto: Veto): Partial<Entry> {
  if (!member) return { outcome: 'SKIPPED', reason: REASONS.missing };
  const now = member.access;
  if (sent && sameAccess(now, move.after, writtenParts(move))) {
    return { outcome: 'UPDATED', reason: null, leftAs: null };
  }

  const affected = affectedParts(move);
  if (sameAccess(now, move.after, affected)) {
    return { outcome: 'UNCHANGED', reason: null, before: now, after: now };
  }
  if (sameAccess(now, move.before, affected)) {
    // The other parts may have moved on; the record and the guards need them as they are.
    const current = {
      before: now,
      after: withParts(now, move.after, affected),
      teamRoles: teamRoles(member),
    };
    const reason = veto(member, { ...move, ...current });
    return { ...current, outcome: reason === null ? 'PENDING' : 'FAILED', reason, leftAs: null };
  }
  if (sent && isHalfApplied(move, now)) {
    const reason = `Only part of the write landed, leaving ${describeAccess(now)}. It is being tried again.`;
    return { outcome: 'PENDING', reason, leftAs: now };
  }
  return { outcome: 'CONFLICT', reason: REASONS.conflict };
}
