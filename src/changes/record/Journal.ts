import type { MemberIndex } from '../../launchdarkly/MemberIndex.js';
import { movesWithMissingRoles } from '../guard/missingRoles.js';
import type { IntentRules } from '../intents/IntentRules.js';
import { rulesOf } from '../intents/rulesOf.js';
import type { Change, Counts, Status } from '../model/change.js';
import type { Progress } from '../model/ChangeStore.js';
import { COUNTED_AS, type Entry, isMove, type Move } from '../model/entry.js';
import { codeOf, type EntryEvent, type EntryState, outcomeOf } from '../model/entryState.js';
import { lockOutUpdate } from '../model/lockOuts.js';
import { nextState } from '../model/nextState.js';
import type { Verdict } from '../model/verdict.js';
import type { Services } from '../services/Services.js';
import { warningsFor } from './warnings.js';

/** The stored change has moved on without us: another request or another replica got there first. */
export class Superseded extends Error {
  override readonly name = 'Superseded';
}

/** A recorded change with its entries in memory. It keeps the counts right and saves only what was edited. */
export class Journal {
  readonly counts: Counts;
  readonly rules: IntentRules;
  #change: Change;
  #storedStatus: Status;
  /** Each entry that has moved since the last save, with its state as stored. Null if more than its state has changed. */
  readonly #moved = new Map<Entry, EntryState | null>();

  constructor(
    protected readonly services: Services,
    change: Change,
    readonly entries: Entry[],
  ) {
    this.#change = change;
    this.rules = rulesOf(change);
    this.#storedStatus = change.status;
    this.counts = { ...change.counts };
  }

  static async load(services: Services, change: Change): Promise<Journal> {
    return new Journal(services, change, await services.store.history.allEntries(change));
  }

  get change(): Change {
    return { ...this.#change, counts: { ...this.counts } };
  }

  /** The entries that the next save concerns. */
  get moved(): Entry[] {
    return [...this.#moved.keys()];
  }

  amend(fields: Partial<Change>): void {
    this.#change = { ...this.#change, ...fields };
  }

  /** Binds to their IDs the roles that these members were read to hold, unless they are bound already. */
  bindRoles(moves: readonly Move[], { byId }: MemberIndex): void {
    const held = moves.flatMap(({ memberId }) => byId.get(memberId)?.customRoles ?? []);
    const roleIds = held.map(({ key, id }) => [key, id] as const);
    this.amend({ roleIds: [...new Map([...roleIds, ...this.#change.roleIds])] });
  }

  async failMissingRoles(moves: readonly Move[], since?: number): Promise<void> {
    const { launchDarkly } = this.services;
    const failures = await movesWithMissingRoles(moves, this.#change.roleIds, launchDarkly, since);
    for (const [move, verdict] of failures) this.stop([move], verdict);
  }

  async refreshWarnings(): Promise<void> {
    this.amend({ warnings: await warningsFor(this.#change, this.entries, this.services) });
  }

  dispatch(entries: Iterable<Entry>, event: EntryEvent): void {
    for (const entry of entries) {
      const next = nextState(entry.state, event, this.rules.mustFinish);
      if (next === entry.state) continue;
      const hasFailed = event.type !== 'stopped' && codeOf(next) === 'NOT_WRITTEN';
      if (!this.#moved.has(entry)) this.#moved.set(entry, entry.state);
      this.#set(entry, { state: (hasFailed && isMove(entry) && this.rules.goesOn(entry, next)) || next });
    }
  }

  stop(entries: readonly Entry[], verdict: Verdict): void {
    this.dispatch(entries, { type: 'stopped', verdict });
  }

  /** For what a read has shown, and for entries that no run takes through their life. */
  revise(entry: Entry, fields: Partial<Entry>): void {
    this.#moved.set(entry, null);
    this.#set(entry, fields);
  }

  add(entry: Entry): Entry {
    this.entries.push(entry);
    this.counts.total += 1;
    this.counts[COUNTED_AS[outcomeOf(entry.state)]] += 1;
    this.#moved.set(entry, null);
    return entry;
  }

  /** Saves the change as ended. One that is only taken up to settle its UNKNOWN entries keeps its time. */
  async end(status: Status, fields?: Partial<Change>): Promise<Change> {
    this.amend({ status, finishedAt: this.#change.finishedAt ?? this.services.clock.now(), ...fields });
    await this.save();
    return this.change;
  }

  async save(more: Partial<Progress> = {}): Promise<void> {
    const [updated, entries]: [Entry[], Entry[]] = [[], []];
    for (const [entry, stored] of this.#moved) {
      const { state } = entry;
      const wasPlain = stored !== null && isUntouched(stored);
      // That a request is on its way is stored once, with its batch.
      if (wasPlain && isUntouched(state)) continue;
      const isPlain = wasPlain && outcomeOf(state) === 'UPDATED' && state.lastWrite?.landsBy === 0;
      (isPlain ? updated : entries).push(entry);
    }
    const from = this.#storedStatus;
    const lockOuts = lockOutUpdate(this.#change, from, this.rules.locksOut, this.entries, this.moved);
    const progress = { ...more, lockOuts, from, at: this.services.clock.now(), updated, entries };
    if (!(await this.services.store.save(this.change, progress))) throw new Superseded();
    this.#moved.clear();
    this.#storedStatus = this.#change.status;
  }

  #set(entry: Entry, fields: Partial<Entry>): void {
    this.counts[COUNTED_AS[outcomeOf(entry.state)]] -= 1;
    Object.assign(entry, fields);
    this.counts[COUNTED_AS[outcomeOf(entry.state)]] += 1;
  }
}

function isUntouched(state: EntryState): boolean {
  const isOpen = state.name === 'waiting' || state.name === 'sent';
  return isOpen && !state.lastWrite && state.retry.setback === null;
}
