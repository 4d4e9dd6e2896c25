import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { StoreUnavailable } from '../store/Backend.js';
import type { AppOptions } from './AppOptions.js';

const PROBE_TIMEOUT_MS = 2000;

/** For load balancers and Prometheus. They need no key, and say nothing about any person. */
export function operationsRoutes(app: FastifyInstance, { changes, metrics }: AppOptions): void {
  const { store, account, stopping } = changes.services;
  const quiet = { logLevel: 'warn' } as const;

  app.get('/healthz', quiet, () => ({ status: 'ok' }));

  // The account is verified once, so a later outage at LaunchDarkly does not take every replica out of service.
  app.get('/readyz', quiet, async (_request, reply) => {
    const [storeProblem, accountVerified] = await Promise.all([
      problemWith(store.probe()),
      succeeds(account.identity()),
    ]);
    const storeWorks = storeProblem === undefined;
    const isReady = storeWorks && accountVerified && !stopping.aborted;
    return reply
      .code(isReady ? 200 : 503)
      .send({ status: isReady ? 'ok' : 'unavailable', storeWorks, storeProblem, accountVerified });
  });

  app.get('/metrics', quiet, async (_request, reply) => {
    const text = await metrics.text();
    return reply.type(metrics.contentType).send(text);
  });
}

function problemWith(probe: Promise<void>): Promise<string | undefined> {
  const outcome = probe.then(
    () => undefined,
    (error: unknown) =>
      error instanceof StoreUnavailable ? error.message : "Rolecall's store cannot be used.",
  );
  const late = "Rolecall's store is unavailable: it is locked, or does not answer.";
  return Promise.race([outcome, sleep(PROBE_TIMEOUT_MS, late, { ref: false })]);
}

function succeeds(work: Promise<unknown>): Promise<boolean> {
  const outcome = work.then(
    () => true,
    () => false,
  );
  return Promise.race([outcome, sleep(PROBE_TIMEOUT_MS, false, { ref: false })]);
}
