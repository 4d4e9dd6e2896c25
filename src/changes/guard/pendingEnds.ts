// What a change means for members who already have a timer, for its warnings.
import { describeAccess, rankOf, sameAccess } from '../../access/access.js';
import { among, itemsOf, LISTS, without } from '../../access/lists.js';
import { type Move, shiftsOf } from '../model/entry.js';
import { memberCountText } from '../model/Problems.js';

const FUTURES_NAMED = 3;

/** Whether the member keeps, past its end, something that they have now. */
export function extendsAccess({ before: now, later }: Move): boolean {
  return later.some(
    ({ before, after }) =>
      (after.role === now.role && rankOf(after.role) > rankOf(before.role)) ||
      LISTS.some(
        (list) => among(without(itemsOf(after, list), itemsOf(before, list)), itemsOf(now, list)).length > 0,
      ),
  );
}

/** Sentences that say what these members will really have, the most common future first. */
export function describeEnds(moves: readonly Move[]): string {
  const counts = new Map<string, number>();
  for (const future of moves.map(futureOf)) counts.set(future, (counts.get(future) ?? 0) + 1);
  const futures = [...counts].toSorted(([, a], [, b]) => b - a);
  const others = futures.slice(FUTURES_NAMED).reduce((sum, [, count]) => sum + count, 0);
  return [
    ...futures
      .slice(0, FUTURES_NAMED)
      .map(([future, count]) => `With this change, ${memberCountText(count)} ${future}.`),
    ...(others > 0 ? [`For ${memberCountText(others)} it differs again.`] : []),
  ].join(' ');
}

function futureOf(move: Move): string {
  const shifts = shiftsOf(move);
  const turns = move.later
    .filter(({ after }, index) => !sameAccess(after, shifts[index]?.after ?? after))
    .map(({ at, after }) => `${describeAccess(after)} from ${new Date(at).toISOString()}`);
  return turns.length > 0
    ? `will have ${turns.join(', then ')}`
    : `will keep ${describeAccess(move.after)} when it ends`;
}
