import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import type { AppOptions } from './AppOptions.js';

const PROBE_TIMEOUT_MS = 2000;

/** For load balancers and Prometheus. They need no key, and say nothing about any person. */
export function operationsRoutes(app: FastifyInstance, { changes, metrics }: AppOptions): void {
  const { store, account, stopping } = changes.services;
  const quiet = { logLevel: 'warn' } as const;

  app.get('/healthz', quiet, () => ({ status: 'ok' }));

  // The account is verified once, so a later outage at LaunchDarkly does not take every replica out of service.
  app.get('/readyz', quiet, async (_request, reply) => {
    const [storeWorks, accountVerified] = await Promise.all([
      succeeds(store.batches.mark()),
      succeeds(account.identity()),
    ]);
    const isReady = storeWorks && accountVerified && !stopping.aborted;
    return reply
      .code(isReady ? 200 : 503)
      .send({ status: isReady ? 'ok' : 'unavailable', storeWorks, accountVerified });
  });

  app.get('/metrics', quiet, async (_request, reply) => {
    const text = await metrics.text();
    return reply.type(metrics.contentType).send(text);
  });
}

function succeeds(work: Promise<unknown>): Promise<boolean> {
  const outcome = work.then(
    () => true,
    () => false,
  );
  return Promise.race([outcome, sleep(PROBE_TIMEOUT_MS, false, { ref: false })]);
}
