import type { UserError } from '../change.js';
import { adminShift, isMove } from '../entry.js';
import type { Ledger } from '../record/Ledger.js';
import type { Services } from '../Services.js';
import { tooFewAdmins } from '../guard/guards.js';
import { MAX_READ_AGE_MS } from './Verifier.js';
import type { Task, Worklist } from './Worklist.js';

/** Holds `minAdmins` while a change runs. It is asked under the write lock, so two changes cannot both pass it. */
export class AdminFloor {
  constructor(
    private readonly services: Services,
    private readonly ledger: Ledger,
    private readonly worklist: Worklist,
    /** When all the change's demotions were last found to be safe; 0 if that no longer counts. */
    public checkedAt: number,
  ) {}

  demotes = ({ move }: Task): boolean => adminShift(move, this.services.policy) < 0;

  /** The error, if the demotions still to come would leave too few admins. */
  async breach(batch: readonly Task[]): Promise<UserError | undefined> {
    const { policy, launchDarkly, store } = this.services;
    if (
      policy.minAdmins === 0 ||
      Date.now() - this.checkedAt < MAX_READ_AGE_MS ||
      !batch.some(this.demotes)
    ) {
      return undefined;
    }

    // Promotions are written first, so only those that succeeded count.
    const counted = this.ledger.entries
      .filter(isMove)
      .filter((move) => ['PENDING', 'UPDATED'].includes(move.outcome));
    if (counted.reduce((sum, move) => sum + adminShift(move, policy), 0) >= 0) return undefined;

    // A batch that a dead replica sent may still land, so its members are not relied on.
    const leaving = new Set([
      ...(await store.batches.inDoubt()).flatMap(({ memberIds }) => memberIds),
      ...this.worklist.open().flatMap((task) => (this.demotes(task) ? [task.move.memberId] : [])),
    ]);
    const admins = await launchDarkly.members.admins(policy.adminCustomRoles);
    const left = admins.filter(({ id }) => !leaving.has(id)).length;
    if (left < policy.minAdmins) return tooFewAdmins(left, policy);
    this.checkedAt = Date.now();
    return undefined;
  }
}
