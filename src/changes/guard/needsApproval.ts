import type { Move } from '../entry.js';
import type { Policy } from './policy.js';
import { gains } from './leastPrivilege.js';

export function needsApproval(
  moves: readonly Move[],
  { requireApproval, adminCustomRoles }: Policy,
): boolean {
  if (moves.length > (requireApproval?.above ?? Infinity)) return true;
  // A masked admin role counts, and so does one given to someone who has another: either can outlast what hides it.
  const grantsAdmin = ({ before, after }: Move): boolean => {
    const [base, custom] = gains(before, after);
    return base.includes('admin') || custom.some((key) => adminCustomRoles.includes(key));
  };
  return requireApproval?.adminGrants === true && moves.some(grantsAdmin);
}
