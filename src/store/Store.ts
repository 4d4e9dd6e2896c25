import { EventEmitter } from 'node:events';
import { type Backend, type Claim, type Lock, StoreError } from './Backend.js';
import { batchColumns, BatchLog } from './BatchLog.js';
import { History } from './History.js';
import { migrate } from './migrations.js';
import type { BatchState, Change, Entry, NewBatch, NewChange, Status } from '../changes/change.js';
import { changeFrom, mutableColumns, storable } from './rows.js';
import { saveEntries, saveUpdated } from './saveEntries.js';

/** What is saved together with a change's new state, in one transaction. */
export interface Progress {
  /** The status that the change must still have. */
  readonly from: Status;
  /** The positions of entries that have become UPDATED, and are otherwise as stored. */
  readonly updated: readonly number[];
  readonly entries: readonly Entry[];
  /** The new state of the change's batches that were being sent. */
  readonly batchesNow?: BatchState;
  readonly sending?: NewBatch;
}

/** Records changes, and tells listeners in every process when one has moved on. */
export class Store {
  readonly history: History;
  readonly batches: BatchLog;
  /** Emits a change's ID. */
  readonly updates = new EventEmitter().setMaxListeners(0);

  private constructor(private readonly backend: Backend) {
    this.history = new History(backend.reader);
    this.batches = new BatchLog(backend.reader);
    backend.onAnnouncement((id) => this.updates.emit(id));
  }

  static async open(backend: Backend): Promise<Store> {
    try {
      await migrate(backend);
    } catch (error) {
      await backend.close();
      throw error;
    }
    return new Store(backend);
  }

  /** Ties a new store to the account, and refuses any other account from then on. */
  async bindTo(accountId: string): Promise<void> {
    const { writer } = this.backend;
    const row = { id: 1, launchdarkly_id: accountId };
    await writer
      .insertInto('account')
      .values(row)
      .onConflict((c) => c.doNothing())
      .execute();
    const bound = await writer.selectFrom('account').select('launchdarkly_id').executeTakeFirstOrThrow();
    if (bound.launchdarkly_id === accountId) return;
    throw new StoreError(
      `The store belongs to LaunchDarkly account ${bound.launchdarkly_id}, but LAUNCHDARKLY_ACCESS_TOKEN is for account ${accountId}. Use that account's token, or give this account its own ROLECALL_DATA_DIR or DATABASE_URL.`,
    );
  }

  /** Undefined if the actor has already used the idempotency key. */
  record(change: NewChange, entries: readonly Entry[]): Promise<Change | undefined> {
    return this.backend.writer.transaction().execute(async (db) => {
      const row = await db
        .insertInto('changes')
        .values({
          ...mutableColumns(change),
          id: change.id,
          kind: change.kind,
          actor: change.actor,
          created_at: change.createdAt,
          idempotency_key: change.idempotencyKey && storable(change.idempotencyKey),
          revert_of: change.revertOf,
          revert_at: change.revertAt,
        })
        .onConflict((c) => c.columns(['actor', 'idempotency_key']).doNothing())
        .returning('seq')
        .executeTakeFirst();
      if (!row) return undefined;
      await saveEntries(db, this.backend.dialect, row.seq, entries);
      return { ...change, seq: row.seq, runs: 0, cancelRequested: false };
    });
  }

  /** Saves nothing, and gives false, if the change has meanwhile moved on or passed to another runner. */
  async save(change: Change, { from, updated, entries, batchesNow, sending }: Progress): Promise<boolean> {
    const saved = await this.backend.writer.transaction().execute(async (db) => {
      const { numUpdatedRows } = await db
        .updateTable('changes')
        .set(mutableColumns(change))
        .where('seq', '=', change.seq)
        .where('status', '=', from)
        .where('runs', '=', change.runs)
        .executeTakeFirstOrThrow();
      if (numUpdatedRows === 0n) return false;
      await saveUpdated(db, this.backend.dialect, change.seq, updated);
      await saveEntries(db, this.backend.dialect, change.seq, entries);
      if (batchesNow) {
        const open = db
          .updateTable('batches')
          .where('state', '=', 'sending')
          .where('change_seq', '=', change.seq);
        await open.set({ state: batchesNow }).execute();
      }
      if (sending) {
        const batch = { ...batchColumns(sending), change_seq: change.seq, state: 'sending' } as const;
        await db.insertInto('batches').values(batch).execute();
      }
      return true;
    });
    if (saved && (updated.length + entries.length > 0 || change.status !== from)) this.#announce(change.id);
    return saved;
  }

  /** Asks whoever runs the change to stop. Gives false if it is no longer running. */
  async requestCancel({ seq, id }: Change): Promise<boolean> {
    const running = this.backend.writer
      .updateTable('changes')
      .where('seq', '=', seq)
      .where('status', '=', 'RUNNING');
    const { numUpdatedRows } = await running.set({ cancel_requested: 1 }).executeTakeFirstOrThrow();
    this.#announce(id);
    return numUpdatedRows > 0n;
  }

  /** Call once the revert that ends a temporary change is on record. */
  async clearExpiry({ seq }: Change): Promise<void> {
    await this.backend.writer
      .updateTable('changes')
      .set({ expiry_due: null })
      .where('seq', '=', seq)
      .execute();
  }

  /** Takes over an unfinished change, unless a live process has it. */
  async claim(seq: number): Promise<{ change: Change; claim: Claim } | undefined> {
    const claim = await this.backend.claim(seq);
    if (!claim) return undefined;
    let change: Change | undefined;
    try {
      const [row] = await this.backend.writer
        .updateTable('changes')
        .set((q) => ({ runs: q('runs', '+', 1) }))
        .where('seq', '=', seq)
        .where('unfinished', '=', 1)
        .returningAll()
        .execute();
      change = row && changeFrom(row);
      return change && { change, claim };
    } finally {
      if (!change) await claim.release();
    }
  }

  withWriteLock<Result>(work: (lock: Lock) => Promise<Result>): Promise<Result> {
    return this.backend.withWriteLock(work);
  }

  close(): Promise<void> {
    return this.backend.close();
  }

  #announce(changeId: string): void {
    this.updates.emit(changeId);
    this.backend.announce(changeId);
  }
}
