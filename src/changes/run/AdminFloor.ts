import type { UserError } from '../../common/Problems.js';
import { READ_LAG_MS } from '../../launchdarkly/timing.js';
import { UpstreamError } from '../../launchdarkly/UpstreamError.js';
import { lastingAdmins, tooFewAdmins } from '../guard/admins.js';
import { idsOf, isMove, type Move } from '../model/entry.js';
import { outcomeOf } from '../model/entryState.js';
import { isFresh, type Run } from './Run.js';

/** Holds `minAdmins` while a change runs. It is asked under the write lock, so two changes cannot both pass it. */
export class AdminFloor {
  /** When all the change's demotions were last found to be safe, if that still counts. */
  #checkedAt: number | undefined;

  constructor(private readonly run: Run) {
    if (!run.worklist.swapsAdmins) this.#checkedAt = run.fresh?.at;
  }

  demotes = (move: Move): boolean => this.run.worklist.adminShift(move) < 0;

  /** Another change has written since the last check. */
  overtaken(): void {
    this.#checkedAt = undefined;
  }

  /** The error, if the demotions still to come would leave too few admins. */
  async breach(batch: readonly Move[]): Promise<UserError | undefined> {
    const { policy, store, clock, journal, worklist } = this.run;
    if (policy.minAdmins === 0) return undefined;
    // An account that is short of admins may still swap one for another.
    if (worklist.swapsAdmins && journal.change.adminsAtStart === null) {
      journal.amend({ adminsAtStart: (await lastingAdmins(this.run)).size });
    }
    if (isFresh(this.#checkedAt, clock.now()) || !batch.some(this.demotes)) return undefined;

    // A batch that a dead replica sent may still land, so its members are not relied on.
    const inDoubt = (await store.batches.inDoubt()).flatMap(({ memberIds }) => memberIds);
    const since = clock.now() - READ_LAG_MS;
    const admins = await lastingAdmins(this.run);
    // A list of admins that lags would leave out this change's new ones, so the count waits for them to show.
    const promoted = journal.entries.filter(isMove).filter((move) => worklist.adminShift(move) > 0);
    const isBehind = ({ memberId, state }: Move): boolean =>
      outcomeOf(state) === 'UPDATED' && (state.lastWrite?.at ?? 0) > since && !admins.has(memberId);
    if (promoted.some(isBehind)) throw UpstreamError.lagging();
    for (const id of [...inDoubt, ...idsOf(worklist.open().filter(this.demotes))]) admins.delete(id);
    if (admins.size < Math.min(policy.minAdmins, journal.change.adminsAtStart ?? Infinity)) {
      return tooFewAdmins(admins.size, policy);
    }
    this.#checkedAt = clock.now();
    return undefined;
  }
}
