import type { Access, Part } from '../../access/access.js';
import { inSlices } from '../../common/inSlices.js';
import { type Gain, gainBetween } from '../../permissions/compare.js';
import type { Warning } from '../change.js';
import type { Move } from '../entry.js';
import { memberCountText } from '../input/Problems.js';
import { holderMaker, type RolePolicies } from './holderOf.js';

/** The members who make the same move, with the same result. It is stored as it is, in JSON. */
export interface Transition {
  readonly before: Access;
  readonly after: Access;
  readonly parts: readonly Part[];
  readonly memberCount: number;
  readonly gains: Gain['answer'];
  readonly loses: Gain['answer'];
  readonly gained: Gain['examples'];
  readonly lost: Gain['examples'];
}

const EXAMPLES = 5;
/** Finding the best examples costs far more than finding one, so smaller groups get one. */
const GROUPS_WITH_EXAMPLES = 50;

/** Largest first. Members whose teams give the same move another meaning are a transition of their own. */
export async function transitionsOf(moves: readonly Move[], policies: RolePolicies): Promise<Transition[]> {
  const groups = new Map<string, { move: Move; shift: string; memberCount: number }>();
  await inSlices(moves, (move) => {
    const shift = `${keyOf(move.before)}\n${keyOf(move.after)}`;
    const key = `${shift}\n${move.teamRoles.join()}`;
    const group = groups.get(key);
    if (group) group.memberCount += 1;
    else groups.set(key, { move, shift, memberCount: 1 });
  });

  const holderOf = holderMaker(policies);
  const merged = new Map<string, Transition>();
  await inSlices(largestFirst(groups.values()), ({ move, shift, memberCount }, index) => {
    const [had, gets] = [holderOf(move.before, move), holderOf(move.after, move)];
    const examples = index < GROUPS_WITH_EXAMPLES ? EXAMPLES : 1;
    const [gain, loss] = [gainBetween(had, gets, examples), gainBetween(gets, had, examples)];
    const key = `${shift}\n${gain.answer} ${loss.answer}`;
    const { before, after, parts } = move;
    const first = merged.get(key) ?? {
      before,
      after,
      parts,
      memberCount: 0,
      gains: gain.answer,
      loses: loss.answer,
      gained: gain.examples,
      lost: loss.examples,
    };
    merged.set(key, { ...first, memberCount: first.memberCount + memberCount });
  });
  return largestFirst(merged.values());
}

/** A change that swaps one role for another gives and takes for everyone alike, which surprises nobody. */
export function gainWarnings(transitions: readonly Transition[]): Warning[] {
  const gainers = transitions.filter(({ gains }) => gains === 'YES');
  const losers = transitions.filter(({ loses }) => loses === 'YES');
  const isMixed = gainers.some(({ loses }) => loses !== 'YES') || losers.some(({ gains }) => gains !== 'YES');
  if (!isMixed || gainers.length === 0 || losers.length === 0) return [];
  const memberCount = gainers.reduce((sum, each) => sum + each.memberCount, 0);
  const [example] = gainers.flatMap(({ gained }) => gained);
  const such = example ? `, such as ${example.action} on ${example.resource}` : '';
  const message = `This takes access from some members, but gives more to ${memberCountText(memberCount)}${such}. The option onlyReduce skips them.`;
  return [{ code: 'SOME_MEMBERS_GAIN', memberCount, message }];
}

export function keyOf({ role, customRoles, roleAttributes, teams, grants }: Access): string {
  const isPlain = !teams && roleAttributes.length === 0;
  return `${role} ${customRoles.join()} ${isPlain ? '' : JSON.stringify([roleAttributes, teams, grants])}`;
}

function largestFirst<Group extends { readonly memberCount: number }>(groups: Iterable<Group>): Group[] {
  return [...groups].toSorted((a, b) => b.memberCount - a.memberCount);
}
