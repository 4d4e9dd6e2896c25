import { partKey } from '../../access/access.js';
import { patchedParts } from '../../access/update.js';
import { inSlices } from '../../common/inSlices.js';
import { remember } from '../../common/remember.js';
import { adminShift, changesAdminSource } from '../guard/admins.js';
import type { IntentRules } from '../intents/IntentRules.js';
import { rulesOf } from '../intents/rulesOf.js';
import { type Change, type Term, termOf } from '../model/change.js';
import { type Entry, isMove, type Move } from '../model/entry.js';
import type { EntryState } from '../model/entryState.js';
import { type Phase, phaseOf } from '../model/operations.js';
import type { Policy } from '../model/policy.js';
import type { Services } from '../services/Services.js';

export const REQUEST_SIZE = 250;
/** Above the rank of every phase. */
const LAST = 100;

export function isWaiting({ state }: Move): boolean {
  return state.name === 'waiting';
}

export function mustGoAlone({ state }: Move): boolean {
  return state.name === 'waiting' && state.retry.alone;
}

/** The same for members who are given the same values. */
export function targetOf(move: Move): string {
  const keys = patchedParts(move).map((part) => partKey(move.after, part));
  return keys.join();
}

/** The moves that are not settled yet, in the order of writing. Those with the same target are together, so that a batch needs few instructions. */
export class Worklist {
  #moves: Move[] = [];
  /** In a swap of admins, those who are held back until the new ones are in place. */
  #last = new Set<Move>();
  /** Whether some moves have to wait for others. One that was not read may turn out to concern teams. */
  #isOrdered = false;
  #byMember: Map<string, Move> | undefined;
  /** Every move before this one is settled. */
  #head = 0;
  readonly #phases = new Map<Move, Pick<Move, 'state' | 'after' | 'teams'> & { phase: Phase }>();

  private constructor(
    private readonly rules: IntentRules,
    private readonly term: Term,
    private readonly policy: Policy,
  ) {}

  static async of(change: Change, entries: readonly Entry[], { policy, clock }: Services): Promise<Worklist> {
    const list = new Worklist(rulesOf(change), termOf(change, clock.now()), policy);
    const groups = new Map<string, Move[]>();
    const demotions: Move[] = [];
    let promotes = false;
    await inSlices(entries, (move) => {
      if (!isMove(move) || move.state.name === 'settled') return;
      remember(groups, targetOf(move), () => []).push(move);
      const shift = list.adminShift(move);
      if (shift < 0) demotions.push(move);
      promotes ||= shift > 0;
    });
    if (promotes) list.#last = new Set(demotions);
    const moves = [...groups.values()].flat();
    if (list.swapsAdmins) moves.sort((a, b) => Number(list.#last.has(a)) - Number(list.#last.has(b)));
    list.#moves = moves;
    list.#isOrdered =
      list.swapsAdmins || !list.rules.readsWhenPlanned || moves.some((move) => move.before.teams);
    return list;
  }

  get swapsAdmins(): boolean {
    return this.#last.size > 0;
  }

  /** An end never changes the number of admins, since `minAdmins` counts no temporary one. */
  adminShift(move: Move): number {
    return this.rules.isGuarded ? adminShift(move, this.term, this.policy) : 0;
  }

  find(memberId: string): Move | undefined {
    this.#byMember ??= new Map(this.#moves.map((move) => [move.memberId, move]));
    return this.#byMember.get(memberId);
  }

  phaseOf(move: Move): Phase {
    const { state, after, teams } = move;
    const known = this.#phases.get(move);
    if (known?.state === state && known.after === after && known.teams === teams) return known.phase;
    const givesFirst = this.rules.isGuarded && changesAdminSource(move, this.policy);
    const phase = phaseOf(move, givesFirst ? 'givesFirst' : this.rules.order);
    this.#phases.set(move, { state, after, teams, phase });
    return phase;
  }

  /** The waiting moves whose turn it is. None, while one that has to land before them is in doubt. */
  ready(limit = Infinity): Move[] {
    if (!this.#isOrdered) return this.in(['waiting'], limit);
    const rankOf = (move: Move): number => this.phaseOf(move).rank + (this.#last.has(move) ? LAST : 0);
    const open = this.in(['waiting', 'sent', 'unconfirmed']);
    const turn = open.reduce((least, move) => Math.min(least, rankOf(move)), Infinity);
    return open.filter((move) => isWaiting(move) && rankOf(move) === turn).slice(0, limit);
  }

  /** The leading moves that may share a request. */
  leadingBatch(moves: readonly Move[]): Move[] {
    const [first] = moves;
    if (!first) return [];
    const [isLast, isAlone] = [this.#last.has(first), mustGoAlone(first)];
    const end = moves.findIndex((move) => this.#last.has(move) !== isLast || mustGoAlone(move) !== isAlone);
    return moves.slice(0, end === -1 ? undefined : end);
  }

  /** The moves that this run still has to do something about. */
  open(): Move[] {
    return this.in(['repeating', 'waiting', 'sent', 'unconfirmed']);
  }

  in(names: readonly EntryState['name'][], limit = Infinity): Move[] {
    while (this.#moves[this.#head]?.state.name === 'settled') this.#head += 1;
    const found: Move[] = [];
    for (let index = this.#head; index < this.#moves.length && found.length < limit; index++) {
      const move = this.#moves[index];
      if (move && names.includes(move.state.name)) found.push(move);
    }
    return found;
  }
}
