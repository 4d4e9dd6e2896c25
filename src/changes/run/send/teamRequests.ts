import { chunksOf } from '../../../common/page.js';
import { remember } from '../../../common/remember.js';
import type { SemanticPatch } from '../../../launchdarkly/instructions.js';
import { teamPatchFor } from '../../../launchdarkly/teamPatches.js';
import { idsOf, type Move } from '../../model/entry.js';
import { TAKES, type TeamOperation } from '../../model/operations.js';
import type { Outgoing } from '../RunJournal.js';

/** One instruction to one team. */
export interface TeamRequest extends TeamOperation, Outgoing {
  readonly body: SemanticPatch;
}

/** The fewest requests of at most `size` members that carry these moves' operations. */
export function teamRequests(
  all: readonly Move[],
  operationsOf: (move: Move) => readonly TeamOperation[],
  { size, comment }: { size: number; comment: string },
): TeamRequest[] {
  const groups = new Map<string, { operation: TeamOperation; moves: Move[] }>();
  for (const move of all) {
    for (const operation of operationsOf(move)) {
      remember(groups, operation.key, () => ({ operation, moves: [] })).moves.push(move);
    }
  }
  return [...groups.values()]
    .flatMap(({ operation, moves }) => chunksOf(moves, size).map((chunk) => ({ ...operation, moves: chunk })))
    .map((request) => ({ ...request, body: teamPatchFor(request, idsOf(request.moves), comment) }))
    .toSorted((a, b) => TAKES.indexOf(a.action) - TAKES.indexOf(b.action));
}
