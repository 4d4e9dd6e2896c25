import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { Changes } from './changes/Changes.js';
import { withAccountRoles } from './changes/guard/withAccountRoles.js';
import type { Services } from './changes/services/Services.js';
import { systemClock } from './common/Clock.js';
import { ConfigError } from './config/ConfigError.js';
import type { Config } from './config/loadConfig.js';
import { policyTypos } from './config/policyTypos.js';
import { SCAN_EVERY_MINUTES } from './config/readPolicy.js';
import { createLogger } from './createLogger.js';
import { createSignIn } from './createSignIn.js';
import { createApp } from './http/createApp.js';
import { Metrics } from './http/Metrics.js';
import { watchGauges } from './http/watchGauges.js';
import { LaunchDarkly } from './launchdarkly/LaunchDarkly.js';
import { UpstreamError } from './launchdarkly/UpstreamError.js';
import { Notifier } from './notifications/Notifier.js';
import { adoptFormat1 } from './store/adoptFormat1.js';
import { openPostgres } from './store/openPostgres.js';
import { openSqlite } from './store/openSqlite.js';
import { Store } from './store/Store.js';
import { STORE_LIMITS } from './store/StoreLimits.js';
import { Watch } from './watch/Watch.js';

export interface Server {
  /** The Fastify instance. Routes of your own can be added until `listen` is called. */
  readonly app: FastifyInstance;
  /** Listens on the configured host and port, and gives the address. */
  listen(): Promise<string>;
  /** Lets running changes finish their current batch, then frees everything. */
  close(): Promise<void>;
}

/** Opens the store and takes up any unfinished changes. It installs no signal handlers. */
export async function createServer(config: Config): Promise<Server> {
  const log = createLogger(config);
  const limits = { ...STORE_LIMITS, ...config.storeLimits };
  const store = await Store.open(
    config.databaseUrl ? await openPostgres(config.databaseUrl, limits) : openSqlite(config.dataDir, limits),
  );
  const {
    policy,
    tickMs,
    publicUrl,
    corsOrigins,
    requestsPerMinute,
    demo = false,
    clock = systemClock,
  } = config;
  for (const doubt of policy.doubts ?? []) log.warn({ requestId: 'startup' }, doubt);
  const metrics = new Metrics(store, clock);
  const launchDarkly = LaunchDarkly.connect({ ...config.launchDarkly, observer: metrics });
  const changes = new Changes({
    launchDarkly,
    store,
    policy: withAccountRoles(policy, launchDarkly.roles),
    clock,
    log,
    auditLog: log.child({}, { level: config.logLevel === 'silent' ? 'silent' : 'info' }),
    onThrottled: (milliseconds) => metrics.throttled(milliseconds),
    patienceMs: config.patienceSeconds * 1000,
    tickMs,
  });
  const watch = new Watch(
    { ...changes.services, store: store.watch },
    { everyMinutes: policy.watch?.everyMinutes ?? SCAN_EVERY_MINUTES, tickMs },
  );
  metrics.add(watchGauges(watch));
  const notifier = new Notifier({
    store,
    clock,
    log,
    tickMs,
    publicUrl,
    receivers: config.receivers ?? [],
    proxy: config.launchDarkly,
    onResult: (receiver, result) => metrics.notified(receiver, result),
  });
  const { authenticate, companySignIn, dispatchers } = createSignIn(config, changes.services);
  const app = await createApp({
    changes,
    watch,
    authenticate,
    companySignIn,
    publicUrl,
    metrics,
    corsOrigins,
    requestsPerMinute,
    sandbox: demo,
  });

  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    (closing ??= (async (): Promise<void> => {
      // A connection that was busy when closing began would otherwise be kept alive after its answer.
      const sweeping = setInterval(() => app.server.closeIdleConnections(), 50);
      await Promise.all([changes.stop(), watch.stopped(), notifier.stop(), app.close()]).finally(() =>
        clearInterval(sweeping),
      );
      await Promise.all([launchDarkly.close(), store.close(), ...dispatchers.map((each) => each.destroy())]);
    })());
  try {
    await checkAccount(changes.services);
    await adoptFormat1(store, changes.services.policy);
    changes.start();
    watch.start();
    notifier.start();
  } catch (error) {
    await close();
    throw error;
  }
  return { app, close, listen: () => listen(app, config) };
}

/** Another account's token stops the start. An outage does not: the check is made again before any change. */
async function checkAccount({
  account,
  protectedMembers,
  launchDarkly,
  policy,
  log,
  stopping,
}: Services): Promise<void> {
  const check = async (): Promise<void> => {
    const { tokenId } = await account.identity();
    const pinned = (await protectedMembers.pinned(launchDarkly)).map(({ email }) => email);
    // Read now, so that no change has to ask for it.
    await launchDarkly.teams.anySynced();
    // Only a warning: a protected member may simply have left.
    for (const typo of await policyTypos(launchDarkly, policy, pinned)) {
      log.warn({ requestId: 'startup' }, typo);
    }
    await launchDarkly.token.readExpiry(tokenId);
  };
  const checked = check().catch((error: unknown) => {
    if (!(error instanceof UpstreamError)) throw error;
    if (!stopping.aborted) log.warn({ code: error.code, requestId: 'startup' }, error.message);
  });
  await Promise.race([checked, sleep(3000, undefined, { ref: false })]);
}

async function listen(app: FastifyInstance, { host, port }: Config): Promise<string> {
  try {
    return await app.listen({ host, port });
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error && 'code' in error)) throw error;
    throw new ConfigError([
      `Cannot listen on ${host}:${port} (${String(error.code)}). Set PORT to a free port, and HOST to an address of this machine.`,
    ]);
  }
}
