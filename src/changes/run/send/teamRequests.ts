import { chunksOf } from '../../../common/page.js';
import { remember } from '../../../common/remember.js';
import type { Move } from '../../model/entry.js';
import { TAKES, type TeamOperation } from '../../model/operations.js';

/** One instruction to one team. */
export interface TeamRequest extends TeamOperation {
  readonly moves: readonly Move[];
}

/** The fewest requests of at most `size` members that carry these moves' operations. */
export function teamRequests(
  all: readonly Move[],
  operationsOf: (move: Move) => readonly TeamOperation[],
  size: number,
): TeamRequest[] {
  const groups = new Map<string, { operation: TeamOperation; moves: Move[] }>();
  for (const move of all) {
    for (const operation of operationsOf(move)) {
      remember(groups, operation.key, () => ({ operation, moves: [] })).moves.push(move);
    }
  }
  return [...groups.values()]
    .flatMap(({ operation, moves }) => chunksOf(moves, size).map((chunk) => ({ ...operation, moves: chunk })))
    .toSorted((a, b) => TAKES.indexOf(a.action) - TAKES.indexOf(b.action));
}
