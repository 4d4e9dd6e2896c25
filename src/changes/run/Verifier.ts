import type { MemberIndex } from '../../launchdarkly/MemberDirectory.js';
import { UpstreamError } from '../../launchdarkly/UpstreamError.js';
import type { Batch } from '../change.js';
import type { Ledger } from '../record/Ledger.js';
import { movesWithMissingRoles } from '../guard/missingRoles.js';
import type { Services } from '../Services.js';
import { reconcile, type Veto } from '../plan/reconcile.js';
import { SweepAudit } from './SweepAudit.js';
import { isOpen, type Task, type Worklist } from './Worklist.js';

/** Nothing is written from a read older than this. */
export const MAX_READ_AGE_MS = 30_000;
const MAX_MISSES = 3;

/** Settles entries by reading members: before a write from an old read, and after one whose result is in doubt. */
export class Verifier {
  audit: SweepAudit | undefined;
  readonly #doubts = new Set<Task>();
  /** When each recent batch was ready to go, and its size. */
  #recent: { at: number; size: number }[] = [];

  constructor(
    private readonly services: Services,
    private readonly ledger: Ledger,
    private readonly worklist: Worklist,
    private readonly veto: Veto,
  ) {}

  get hasDoubts(): boolean {
    return this.#doubts.size + (this.audit?.suspects.size ?? 0) > 0;
  }

  doubt(task: Task): void {
    task.sent = true;
    this.#doubts.add(task);
  }

  /** Picks up from the batches that an earlier run of this change sent. */
  recover(batches: readonly Batch[]): void {
    for (const { state, memberIds, spared } of batches.filter((batch) => batch.state !== 'refused')) {
      const tasks = memberIds.flatMap((id) => this.worklist.find(id) ?? []);
      for (const task of tasks) task.sent = true;
      if (state !== 'sending') continue;
      for (const task of tasks) this.doubt(task);
      if (spared && tasks[0]) {
        this.audit = new SweepAudit(this.ledger, spared, tasks[0].move);
        this.audit.suspectEveryone();
      }
    }
  }

  /** Other changes have written since this one read. */
  overtakenBy(batches: readonly Batch[]): void {
    for (const { memberIds, spared } of batches) {
      const tasks = spared ? this.worklist.open() : memberIds.flatMap((id) => this.worklist.find(id) ?? []);
      for (const task of tasks) task.readAt = 0;
    }
  }

  async settleDoubts(): Promise<void> {
    if (!this.hasDoubts) return;
    const tasks = [...this.#doubts];
    try {
      const members = await this.#read(tasks, [...(this.audit?.suspects ?? [])]);
      this.audit?.observe(members.byId);
    } catch (error) {
      if (!(error instanceof UpstreamError)) throw error;
      const reason = `The write may have landed, and the member could not be read to find out. ${error.message}`;
      for (const { move } of tasks) {
        if (move.outcome !== 'UNKNOWN') this.ledger.edit(move, { outcome: 'UNKNOWN', reason });
      }
      await this.ledger.save();
      throw error;
    }
    for (const task of tasks.filter(isOpen)) this.#retryOrFail(task);
    // Half a write can unmask an admin, and that must show at once, not when the change ends.
    if (tasks.some(({ move }) => move.leftAs)) await this.ledger.refreshWarnings();
    this.#doubts.clear();
    this.audit = undefined;
    await this.ledger.save({ batchesNow: 'answered' });
  }

  /** Reads again the members of the batch whose last read no longer counts. Gives false if it had to. */
  async isFresh(batch: readonly Task[]): Promise<boolean> {
    const oldest = Date.now() - MAX_READ_AGE_MS;
    const isStale = ({ readAt }: Task): boolean => readAt <= oldest;
    this.#recent = this.#recent.filter(({ at }) => at > oldest);
    if (!batch.some(isStale)) {
      this.#recent.push({ at: Date.now(), size: batch.length });
      return true;
    }
    // Reading ahead saves requests, but only as far as the run will get before this read is old too.
    const reach = this.#recent.reduce((sum, { size }) => sum + size, 0);
    await this.#read(this.worklist.open(Math.max(reach, batch.length)).filter(isStale));
    return false;
  }

  /** After a refused request: drops the members who have left, been changed, or would get a deleted role. */
  async recheck(batch: readonly Task[]): Promise<void> {
    await this.#read(batch);
    const moves = this.worklist.open().map(({ move }) => move);
    for (const [move, reason] of await movesWithMissingRoles(moves, this.services.launchDarkly)) {
      this.ledger.fail(move, reason);
    }
  }

  async #read(tasks: readonly Task[], otherIds: readonly string[] = []): Promise<MemberIndex> {
    const readAt = Date.now();
    const index = await this.services.launchDarkly.members.find([
      ...tasks.map(({ move }) => move.memberId),
      ...otherIds,
    ]);
    for (const task of index.complete ? this.worklist.open() : tasks.filter(isOpen)) {
      this.ledger.edit(
        task.move,
        reconcile(task.move, index.byId.get(task.move.memberId), task.sent, this.veto),
      );
      task.readAt = readAt;
    }
    return index;
  }

  #retryOrFail(task: Task): void {
    const { move, refusal, misses } = task;
    if (misses >= MAX_MISSES || (refusal !== undefined && !move.leftAs)) {
      this.ledger.fail(move, refusal ?? 'LaunchDarkly accepted the request, but did not change the member.');
    } else if (move.leftAs && misses === MAX_MISSES - 1) {
      // One JSON patch sets every part at once, so it cannot land by halves.
      task.alone = true;
    }
    task.refusal = undefined;
  }
}
