import type { Change } from '../store/records.js';
import { audit } from './audit.js';
import { Ledger, Superseded } from './Ledger.js';
import type { Pipeline } from './Pipeline.js';

const HOUR_MS = 3_600_000;

/** The change, marked EXPIRED if it is a plan that has waited too long or whose `revertAt` has passed. */
export async function expireIfOld(pipeline: Pipeline, change: Change): Promise<Change> {
  const waiting = change.status === 'PLANNED' || change.status === 'AWAITING_APPROVAL';
  const isOld = change.createdAt < oldestAllowed(pipeline) || (change.revertAt ?? Infinity) <= Date.now();
  if (!waiting || !isOld) return change;
  const ledger = new Ledger(pipeline, change, []);
  ledger.amend({ status: 'EXPIRED', finishedAt: Date.now(), refusal: [] });
  await ledger.save();
  audit(pipeline, 'expired', ledger.change);
  return ledger.change;
}

export async function expireOldPlans(pipeline: Pipeline): Promise<void> {
  for (const change of await pipeline.store.history.stalePlans(oldestAllowed(pipeline), Date.now())) {
    await expireIfOld(pipeline, change).catch((error: unknown) => {
      if (!(error instanceof Superseded)) throw error;
    });
  }
}

function oldestAllowed({ policy }: Pipeline): number {
  return Math.floor(Date.now() - policy.planTtlHours * HOUR_MS);
}
