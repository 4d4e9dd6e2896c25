import { type Access, type Part, sameAccess, samePart } from './access.js';

/** A move of one member from one access to another. */
export interface Update {
  readonly memberId: string;
  readonly before: Access;
  readonly after: Access;
  /** The parts that the caller asked for. The others are the same in `before` and `after`. */
  readonly parts: readonly Part[];
}

/** The parts that a write has to set. Setting the base role wipes custom roles, so it always sets both. */
export function writtenParts({ before, after, parts }: Update): Part[] {
  const customRolesDiffer = !samePart(before, after, 'customRoles');
  const setsRole =
    before.role !== after.role ||
    (parts.includes('role') && customRolesDiffer && after.customRoles.length === 0);
  const written: Part[] = setsRole ? ['role', 'customRoles'] : customRolesDiffer ? ['customRoles'] : [];
  if (!samePart(before, after, 'roleAttributes')) written.push('roleAttributes');
  return written;
}

/** The parts that must still be as planned for the write to mean what its preview showed. */
export function affectedParts(update: Update): Part[] {
  const parts = new Set([...update.parts, ...writtenParts(update)]);
  if (unmasksBaseRole(update)) parts.add('role');
  return [...parts];
}

function unmasksBaseRole({ before, after }: Pick<Update, 'before' | 'after'>): boolean {
  return before.customRoles.length > 0 && after.customRoles.length === 0;
}

/** Whether `now` is what some of the update's instructions would leave without the others. */
export function isHalfApplied(update: Update, now: Access): boolean {
  const { before, after } = update;
  const written = writtenParts(update);
  if (sameAccess(now, before, written) || sameAccess(now, after, written)) return false;
  const wiped = written.includes('role') && now.role === after.role && now.customRoles.length === 0;
  return written.every(
    (part) => samePart(now, before, part) || samePart(now, after, part) || (part === 'customRoles' && wiped),
  );
}
