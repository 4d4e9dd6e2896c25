import { backoff } from '../../launchdarkly/Transport.js';
import type { UpstreamError } from '../../launchdarkly/UpstreamError.js';
import { nextUpdate } from '../record/watchChange.js';
import type { Run } from './Run.js';

/** How long a run waits for LaunchDarkly. The clock starts again whenever an entry is settled. */
export class RetryDeadline {
  #stall: { since: number; attempts: number; open: number } | undefined;

  constructor(private readonly run: Run) {}

  /** Pauses, and gives true if the run should try again. A cancel or a shutdown cuts the pause short. */
  async waitOut(error: UpstreamError): Promise<boolean> {
    const { clock, log, patienceMs, journal } = this.run;
    const { id: changeId, requestId, counts, revertAt } = journal.change;
    const now = clock.now();
    const open = counts.pending + counts.unknown;
    if (this.#stall?.open !== open) this.#stall = { since: now, attempts: 0, open };

    const timeLeft = this.#stall.since + patienceMs - now;
    const { waitMs, lags } = error.facts;
    // Lag passes by itself, and soon.
    if ((timeLeft <= 0 && !lags) || !error.isTransient) return false;

    if (waitMs === undefined) log.warn({ requestId, changeId, cause: error.message }, 'change delayed');
    const untilRevert = revertAt !== null && revertAt > now ? revertAt - now : Infinity;
    const wait = Math.min(waitMs ?? backoff(this.#stall.attempts++), lags ? Infinity : timeLeft, untilRevert);
    await nextUpdate(this.run, changeId, wait).arrived;
    if (error.code === 'UPSTREAM_RATE_LIMITED') this.run.onThrottled(clock.now() - now);
    return true;
  }
}
