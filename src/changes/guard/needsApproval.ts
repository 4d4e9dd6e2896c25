import type { Impact } from '../change.js';
import type { Move } from '../entry.js';
import { grantsAdmin } from './admins.js';
import type { Policy } from './policy.js';

export function impactOf(moves: readonly Move[], policy: Policy): Impact {
  return { members: moves.length, grantsAdmin: moves.some((move) => grantsAdmin(move, policy)) };
}

export function needsApproval(impact: Impact, { requireApproval }: Policy): boolean {
  return (
    impact.members > (requireApproval?.above ?? Infinity) ||
    (impact.grantsAdmin && requireApproval?.adminGrants === true)
  );
}
