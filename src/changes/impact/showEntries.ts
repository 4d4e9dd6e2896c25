import { isAShift } from '../../access/update.js';
import type { Warning } from '../model/change.js';
import { effectiveMoves, type Entry, pendingMoves } from '../model/entry.js';
import type { Meaning, RolePolicies } from '../model/Meaning.js';
import { gainWarnings } from './gainWarnings.js';
import { groupMoves } from './groupMoves.js';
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
