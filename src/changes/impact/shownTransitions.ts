import { isAShift } from '../../access/update.js';
import type { Change } from '../model/change.js';
import { isMove } from '../model/entry.js';
import { outcomeOf } from '../model/entryState.js';
import type { Services } from '../services/Services.js';
import { groupMoves } from './groupMoves.js';
import { type Transition, transitionsOf } from './transitions.js';

/** A change of format 1 kept none. What its custom roles allowed is not known, so only base roles can decide there. */
export async function shownTransitions(
  { store }: Services,
  change: Change,
  limit: number,
): Promise<readonly Transition[]> {
  const meaning = await store.history.meaningOf(change);
  if (meaning) return transitionsOf(meaning.groups, new Map(meaning.policies), limit);
  const moves = (await store.history.allEntries(change))
    .filter(isMove)
    .filter((move) => isAShift(move) && outcomeOf(move.state) !== 'SKIPPED');
  return transitionsOf(await groupMoves(moves), new Map(), limit);
}
