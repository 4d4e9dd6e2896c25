import { setImmediate as breathe } from 'node:timers/promises';
import { isAShift } from '../../access/update.js';
import { type Gain, gainBetween } from '../../permissions/compare.js';
import type { Change } from '../model/change.js';
import { isMove } from '../model/entry.js';
import { outcomeOf } from '../model/entryState.js';
import type { MoveGroup, RolePolicies } from '../model/Meaning.js';
import type { Services } from '../services/Services.js';
import { EMAILS_KEPT, groupMoves, largestFirst } from './groupMoves.js';
import { holderMaker } from './holderOf.js';
import { inTurns } from './inTurns.js';

/** The members who make the same move, with the same result. */
export interface Transition extends Omit<MoveGroup, 'variants'> {
  /** Those of the first few. */
  readonly emails: readonly string[];
  readonly gains: Gain['answer'];
  readonly loses: Gain['answer'];
  readonly gained: Gain['examples'];
  readonly lost: Gain['examples'];
}

const EXAMPLES = 5;

/** The largest, first. Members whose teams give the same move another meaning are a transition of their own. */
export async function transitionsOf(
  groups: readonly MoveGroup[],
  policies: RolePolicies,
  limit: number,
): Promise<Transition[]> {
  const holderOf = holderMaker(policies);
  let found: Transition[] = [];
  for (const { variants, ...group } of groups) {
    if (found.length >= limit && (found.at(-1)?.memberCount ?? Infinity) >= group.memberCount) break;
    const byResult = new Map<string, Transition>();
    await inTurns(largestFirst(variants), (variant) => {
      const [had, gets] = [holderOf(group.before, variant), holderOf(group.after, variant)];
      const { answer: gains, examples: gained } = gainBetween(had, gets, EXAMPLES);
      const { answer: loses, examples: lost } = gainBetween(gets, had, EXAMPLES);
      // The examples too, or one who keeps a right through a team would be counted as losing it.
      const result = { gains, loses, gained, lost };
      const key = JSON.stringify(result);
      const { memberCount = 0, emails = [] } = byResult.get(key) ?? {};
      const joined = { ...group, ...result, memberCount: memberCount + variant.memberCount };
      byResult.set(key, { ...joined, emails: [...emails, ...(variant.emails ?? [])].slice(0, EMAILS_KEPT) });
    });
    found = largestFirst([...found, ...byResult.values()]).slice(0, limit);
    await breathe();
  }
  return found;
}

/** A change of format 1 kept none. What its custom roles allowed is not known, so only base roles can decide there. */
export async function shownTransitions(
  { store }: Services,
  change: Change,
  limit: number,
): Promise<Transition[]> {
  const meaning = await store.history.meaningOf(change);
  if (meaning) return transitionsOf(meaning.groups, new Map(meaning.policies), limit);
  const moves = (await store.history.allEntries(change))
    .filter(isMove)
    .filter((move) => isAShift(move) && outcomeOf(move.state) !== 'SKIPPED');
  return transitionsOf(await groupMoves(moves), new Map(), limit);
}
