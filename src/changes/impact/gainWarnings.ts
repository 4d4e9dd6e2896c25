import { samePart } from '../../access/access.js';
import { reversed, type Shift } from '../../access/update.js';
import { gainBetween } from '../../permissions/compare.js';
import type { Warning } from '../model/change.js';
import type { MoveGroup, RolePolicies, Variant } from '../model/Meaning.js';
import { memberCountText } from '../model/Problems.js';
import { holderMaker } from './holderOf.js';
import { inTurns } from './inTurns.js';

/** A change that swaps one role for another gives and takes for everyone alike, which surprises nobody. */
export async function gainWarnings(groups: readonly MoveGroup[], policies: RolePolicies): Promise<Warning[]> {
  if (groups.length < 2 && (groups[0]?.variants.length ?? 0) < 2) return [];
  const holderOf = holderMaker(policies);
  const gives = (shift: Shift, variant: Variant): boolean =>
    !onlyTakes(shift) &&
    gainBetween(holderOf(shift.before, variant), holderOf(shift.after, variant), 0).answer === 'YES';

  const gainers = new Set<Variant>();
  const all = groups.flatMap((group) => group.variants.map((variant) => ({ group, variant })));
  await inTurns(all, ({ group, variant }) => {
    if (gives(group, variant)) gainers.add(variant);
  });
  if (gainers.size === 0) return [];
  const seen = { loss: false, oneSided: false };
  await inTurns(all, ({ group, variant }) => {
    if (seen.loss && seen.oneSided) return;
    const loses = gives(reversed(group), variant);
    seen.loss ||= loses;
    seen.oneSided ||= loses !== gainers.has(variant);
  });
  if (!seen.loss || !seen.oneSided) return [];

  const memberCount = [...gainers].reduce((sum, variant) => sum + variant.memberCount, 0);
  const message = `This takes access from some members, but gives more to ${memberCountText(memberCount)}. Its transitions show what, and the option onlyReduce skips them.`;
  return [{ code: 'SOME_MEMBERS_GAIN', memberCount, message }];
}

/** The commonest large change, which needs no look at any policy. */
function onlyTakes({ before, after }: Shift): boolean {
  return (
    !before.teams &&
    after.role === 'no_access' &&
    after.customRoles.length === 0 &&
    samePart(before, after, 'roleAttributes')
  );
}
