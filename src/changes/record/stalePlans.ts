import type { Change } from '../model/change.js';
import type { Services } from '../services/Services.js';
import { audit } from './audit.js';
import { Journal, Superseded } from './Journal.js';

const HOUR_MS = 3_600_000;

/** The change, marked EXPIRED if it is a plan that has waited too long or whose `revertAt` has passed. */
export async function expireIfOld(services: Services, change: Change): Promise<Change> {
  const waiting = change.status === 'PLANNED' || change.status === 'AWAITING_APPROVAL';
  const isOld =
    change.createdAt < oldestAllowed(services) || (change.revertAt ?? Infinity) <= services.clock.now();
  if (!waiting || !isOld) return change;
  const expired = await new Journal(services, change, []).end('EXPIRED', { refusal: [] });
  audit(services, 'expired', expired);
  return expired;
}

export async function expireOldPlans(services: Services): Promise<void> {
  const { store, clock } = services;
  for (const change of await store.history.stalePlans(oldestAllowed(services), clock.now())) {
    await expireIfOld(services, change).catch((error: unknown) => {
      if (!(error instanceof Superseded)) throw error;
    });
  }
}

export async function deleteOldPlans({ store, policy: { keepPlansDays }, clock }: Services): Promise<void> {
  if (keepPlansDays === undefined) return;
  await store.deletePlans(Math.floor(clock.now() - keepPlansDays * 24 * HOUR_MS));
}

function oldestAllowed({ policy, clock }: Services): number {
  return Math.floor(clock.now() - policy.planTtlHours * HOUR_MS);
}
