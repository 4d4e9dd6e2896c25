import { describeAccess } from '../../access/access.js';
import type { Change, Counts, Entry, Status } from '../change.js';
import type { Progress } from '../../store/Store.js';
import { COUNTED_AS } from '../entry.js';
import type { Services } from '../Services.js';
import { warningsFor } from '../guard/warnings.js';

/** The stored change has moved on without us: another request or another replica got there first. */
export class Superseded extends Error {
  override readonly name = 'Superseded';
}

/** A recorded change with its entries in memory. It keeps the counts right and saves only what was edited. */
export class Ledger {
  readonly counts: Counts;
  #change: Change;
  #storedStatus: Status;
  readonly #edited = new Set<Entry>();
  #updated: number[] = [];

  constructor(
    private readonly services: Services,
    change: Change,
    readonly entries: Entry[],
  ) {
    this.#change = change;
    this.#storedStatus = change.status;
    this.counts = { ...change.counts };
  }

  static async load(services: Services, change: Change): Promise<Ledger> {
    return new Ledger(services, change, await services.store.history.allEntries(change.seq));
  }

  get change(): Change {
    return { ...this.#change, counts: { ...this.counts } };
  }

  amend(fields: Partial<Change>): void {
    this.#change = { ...this.#change, ...fields };
  }

  async refreshWarnings(): Promise<void> {
    const fromHistory = this.#change.warnings.filter(({ code }) => code === 'EXPIRY_PENDING');
    this.amend({ warnings: [...(await warningsFor(this.entries, this.services.policy)), ...fromHistory] });
  }

  edit(entry: Entry, fields: Partial<Entry>): void {
    this.counts[COUNTED_AS[entry.outcome]] -= 1;
    Object.assign(entry, fields);
    this.counts[COUNTED_AS[entry.outcome]] += 1;
    this.#edited.add(entry);
  }

  /** The usual end of an entry, which the store can save far more cheaply than any other edit. */
  markUpdated(entry: Entry): void {
    const isPlain = entry.reason === null && entry.leftAs === null && !this.#edited.has(entry);
    this.edit(entry, { outcome: 'UPDATED', reason: null, leftAs: null });
    if (!isPlain) return;
    this.#edited.delete(entry);
    this.#updated.push(entry.position);
  }

  fail(entry: Entry, reason: string): void {
    const left = entry.leftAs
      ? ` Part of the write landed: the member now has ${describeAccess(entry.leftAs)}.`
      : '';
    this.edit(entry, { outcome: 'FAILED', reason: reason + left });
  }

  add(entry: Entry): void {
    this.entries.push(entry);
    this.counts.total += 1;
    this.counts[COUNTED_AS[entry.outcome]] += 1;
    this.#edited.add(entry);
  }

  async save(batch: Pick<Progress, 'sending' | 'batchesNow'> = {}): Promise<void> {
    const progress = {
      ...batch,
      from: this.#storedStatus,
      updated: this.#updated,
      entries: [...this.#edited],
    };
    if (!(await this.services.store.save(this.change, progress))) throw new Superseded();
    this.#edited.clear();
    this.#updated = [];
    this.#storedStatus = this.#change.status;
  }
}
