import { samePart } from '../../access/access.js';
import { isAShift, reversed, type Shift } from '../../access/update.js';
import { memberCountText } from '../../common/wording.js';
import { gainBetween } from '../../permissions/compare.js';
import type { Warning } from '../model/change.js';
import { effectiveMoves, type Entry, pendingMoves } from '../model/entry.js';
import type { Meaning, MoveGroup, RolePolicies, Variant } from '../model/Meaning.js';
import { groupMoves } from './groupMoves.js';
import { holderMaker } from './holderOf.js';
import { inTurns } from './inTurns.js';
import { rolesAtStake } from './readPolicies.js';

/** As many as a query can ask for. */
const GROUPS_KEPT = 1000;

/** What a plan is shown to give and take. It stays as it is, whatever becomes of the entries and the roles. */
export async function showEntries(
  entries: readonly Entry[],
  policies: RolePolicies,
): Promise<{ meaning: Meaning; warnings: Warning[] }> {
  const all = await groupMoves(pendingMoves(entries));
  // Those with nothing to be written go by the first end after which the change makes a difference to them.
  const repeats = effectiveMoves(entries.filter(({ state }) => state.name === 'repeating'));
  const allLater = await groupMoves(repeats.map((move) => ({ ...move, ...move.later.find(isAShift) })));
  const [groups, later] = [all.slice(0, GROUPS_KEPT), allLater.slice(0, GROUPS_KEPT)];
  const held = [...groups, ...later].flatMap(({ before, after, variants }) => [
    ...before.customRoles,
    ...after.customRoles,
    ...variants.flatMap(({ teamRoles, teams }) => teamRoles.concat(...teams.map(({ roles }) => roles))),
  ]);
  const keys = new Set([...held, ...rolesAtStake(effectiveMoves(entries))]);
  const meaning = { groups, later, policies: [...policies].filter(([key]) => keys.has(key)) };
  return { meaning, warnings: await gainWarnings(all, policies) };
}

/** A change that swaps one role for another gives and takes for everyone alike, which surprises nobody. */
async function gainWarnings(groups: readonly MoveGroup[], policies: RolePolicies): Promise<Warning[]> {
  if (groups.length < 2 && (groups[0]?.variants.length ?? 0) < 2) return [];
  const holderOf = holderMaker(policies);
  const gives = (shift: Shift, variant: Variant): boolean =>
    !onlyTakes(shift) &&
    gainBetween(holderOf(shift.before, variant), holderOf(shift.after, variant), 0).answer === 'YES';

  const gainers = new Set<Variant>();
  const all = groups.flatMap((group) => group.variants.map((variant) => ({ group, variant })));
  await inTurns(all, ({ group, variant }) => gives(group, variant) && gainers.add(variant));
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
  const keepsNone = after.role === 'no_access' && after.customRoles.length === 0;
  return keepsNone && !before.teams && samePart(before, after, 'roleAttributes');
}
