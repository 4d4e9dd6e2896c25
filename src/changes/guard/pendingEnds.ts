// What a change means for members who already have a timer, for its warnings.
import { describeAccess, rankOf, sameAccess } from '../../access/access.js';
import { among, itemsOf, type List, LISTS, without } from '../../access/lists.js';
import type { Shift } from '../../access/update.js';
import { memberCountText } from '../../common/wording.js';
import { type Move, shiftsOf } from '../model/entry.js';

const FUTURES_NAMED = 3;

/** Whether the member keeps, past its end, something that they have now. */
export function extendsAccess({ before: now, later }: Move): boolean {
  const keeps = ({ before, after }: Shift, list: List): boolean =>
    among(without(itemsOf(after, list), itemsOf(before, list)), itemsOf(now, list)).length > 0;
  const keepsRole = ({ before, after }: Shift): boolean =>
    after.role === now.role && rankOf(after.role) > rankOf(before.role);
  return later.some((shift) => keepsRole(shift) || LISTS.some((list) => keeps(shift, list)));
}

/** Sentences that say what these members will really have, the most common future first. */
export function describeEnds(moves: readonly Move[]): string {
  const counts = new Map<string, number>();
  for (const future of moves.map(futureOf)) counts.set(future, (counts.get(future) ?? 0) + 1);
  const futures = [...counts].toSorted(([, a], [, b]) => b - a);
  const others = futures.splice(FUTURES_NAMED).reduce((sum, [, count]) => sum + count, 0);
  const named = futures.map(([future, count]) => `With this change, ${memberCountText(count)} ${future}.`);
  return [...named, ...(others > 0 ? [`For ${memberCountText(others)} it differs again.`] : [])].join(' ');
}

function futureOf(move: Move): string {
  const shifts = shiftsOf(move);
  const turns = move.later
    .filter(({ after }, index) => !sameAccess(after, shifts[index]?.after ?? after))
    .map(({ at, after }) => `${describeAccess(after)} from ${new Date(at).toISOString()}`);
  if (turns.length > 0) return `will have ${turns.join(', then ')}`;
  return `will keep ${describeAccess(move.after)} when it ends`;
}
