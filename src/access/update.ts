import {
  type Access,
  OWN_PARTS,
  type OwnPart,
  type Part,
  rankOf,
  sameAccess,
  samePart,
  TEAM_PARTS,
} from './access.js';
import { among, itemsOf, LISTS, withItems, without } from './lists.js';

export interface Shift {
  readonly before: Access;
  readonly after: Access;
}

/** A move of one member from one access to another. */
export interface Update extends Shift {
  readonly memberId: string;
  /** The parts that the caller asked for. The others are the same in `before` and `after`. */
  readonly parts: readonly Part[];
}

/** The parts that the update's requests have to set. */
export function writtenParts(update: Omit<Update, 'memberId'>): Part[] {
  const own = patchedParts(update);
  if (!update.before.teams) return own;
  return [...own, ...TEAM_PARTS.filter((part) => !samePart(update.before, update.after, part))];
}

/** The parts that a patch of the member has to set. Setting the base role wipes custom roles, so it always sets both. */
export function patchedParts({ before, after, parts }: Omit<Update, 'memberId'>): OwnPart[] {
  const customRolesDiffer = !samePart(before, after, 'customRoles');
  const setsRole =
    before.role !== after.role ||
    (parts.includes('role') && customRolesDiffer && after.customRoles.length === 0);
  const written: OwnPart[] = setsRole ? ['role', 'customRoles'] : customRolesDiffer ? ['customRoles'] : [];
  if (!samePart(before, after, 'roleAttributes')) written.push('roleAttributes');
  return written;
}

export function isAShift({ before, after }: Shift): boolean {
  return !sameAccess(before, after);
}

export function reversed({ before, after }: Shift): Shift {
  return { before: after, after: before };
}

export function unmasksBaseRole({ before, after }: Shift): boolean {
  return before.customRoles.length > 0 && after.customRoles.length === 0;
}

/** The roles that `after` has and `before` lacks. A base role counts when it is newly set, and when it is unmasked. */
export function gainedRoles({ before, after }: Shift): { base: string[]; custom: string[] } {
  const gainsBase = after.role !== before.role || unmasksBaseRole({ before, after });
  return { base: gainsBase ? [after.role] : [], custom: without(after.customRoles, before.customRoles) };
}

/** Taking a reader's last custom role unmasks their base role, but is what anyone means by taking access away. */
export function isGrant({ before, after }: Shift): boolean {
  const floor = unmasksBaseRole({ before, after })
    ? Math.min(rankOf(before.role), rankOf('reader'))
    : rankOf(before.role);
  return (
    rankOf(after.role) > floor ||
    LISTS.some((list) => without(itemsOf(after, list), itemsOf(before, list)).length > 0)
  );
}

/** Whether `now` has the base role that was written, and none of the custom roles, which setting it wipes. */
export function showsWipe(written: readonly Part[], after: Access, now: Access): boolean {
  return written.includes('role') && now.role === after.role && now.customRoles.length === 0;
}

/** Whether `now` is what some instructions of the member's patch would leave without the others. */
export function isHalfApplied(update: Update, now: Access): boolean {
  const { before, after } = update;
  const written = patchedParts(update);
  if (sameAccess(now, before, written) || sameAccess(now, after, written)) return false;
  const wiped = showsWipe(written, after, now);
  return written.every(
    (part) => samePart(now, before, part) || samePart(now, after, part) || (part === 'customRoles' && wiped),
  );
}

/** `base`, with those of the shift's own differences that `now` has. What others did is left out. */
export function withShown(base: Access, { before, after }: Shift, now: Access): Access {
  let access = after.role !== before.role && now.role === after.role ? { ...base, role: now.role } : base;
  for (const part of LISTS) {
    if (samePart(before, after, part)) continue;
    const [had, gets, has] = [itemsOf(before, part), itemsOf(after, part), itemsOf(now, part)];
    const add = among(without(gets, had), has);
    const remove = without(without(had, gets), has);
    access = withItems(access, part, [...without(itemsOf(access, part), remove), ...add]);
  }
  return access;
}

/** Whether `now` may be from before the shift. Its own parts land at once, and its teams one by one. */
export function showsBefore(shift: Shift, now: Access): boolean {
  const { before, after } = shift;
  const patched = OWN_PARTS.filter((part) => !samePart(before, after, part));
  const lacksPatch = patched.length > 0 && sameAccess(now, before, patched);
  return lacksPatch || !sameAccess(withShown(before, shift, now), after, TEAM_PARTS);
}
