import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { createServer, loadConfig, type Server } from '../../src/index.js';
import { type Sandbox, type SandboxOptions, startSandbox } from '../../src/sandbox/index.js';
import type { StoreLimits } from '../../src/store/StoreLimits.js';
import { accessIn, accountOf, type MemberSpec, snapshotOf } from './accounts.js';
import { Client } from './Client.js';
import { temporaryDatabase } from './database.js';
import { copyEmptyStore } from './emptyStore.js';
import { SECOND, TestClock } from './TestClock.js';

export const TOKEN = 'api-0f0e0d0c-test-token-5a5b5c5d';
export const TICK_MS = 50;
export const KEYS = {
  portal: 'portal-secret-0123456789abcdef',
  other: 'other-secret-0123456789abcdefg',
  reader: 'reader-secret-0123456789abcdef',
  approver: 'approver-secret-0123456789abcd',
};
/** Tests jump the clock and count requests, so only those that ask for scans get them. */
const NO_SCANS = { watch: { everyMinutes: 0 } };
const RIGHTS = { portal: 'write+approve', other: 'write+approve', reader: 'read', approver: 'approve' };

export interface WorldOptions extends SandboxOptions {
  members?: Record<string, MemberSpec>;
  policy?: object;
  env?: Record<string, string | undefined>;
  timeoutMs?: number;
  storeLimits?: Partial<StoreLimits>;
}

export function temporaryDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'rolecall-test-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** A sandbox and a store, with the servers that a test starts on them. */
export class World {
  readonly logs: string[] = [];
  readonly servers: Server[] = [];
  /** The first server, called with the `portal` key. */
  api: Client;

  private constructor(
    readonly sandbox: Sandbox,
    /** The time of the sandbox and of every server. */
    readonly clock: TestClock,
    readonly env: Record<string, string | undefined>,
    private readonly options: WorldOptions,
  ) {}

  /** With no server yet. Everything is closed when the test ends. */
  static async prepare(options: WorldOptions = {}) {
    const directory = temporaryDirectory();
    const clock = new TestClock();
    const sandbox = await startSandbox({
      token: TOKEN,
      now: clock.now,
      account: accountOf(options.members ?? {}),
      ...options,
    });
    writeFileSync(join(directory, 'policy.json'), JSON.stringify({ ...NO_SCANS, ...options.policy }));
    const env = {
      LAUNCHDARKLY_ACCESS_TOKEN: TOKEN,
      LAUNCHDARKLY_API_HOST: sandbox.url,
      ROLECALL_API_KEYS: Object.entries(KEYS)
        .map(([name, secret]) => `${name}:${RIGHTS[name]}:${secret}`)
        .join(','),
      ROLECALL_POLICY: join(directory, 'policy.json'),
      ROLECALL_DATA_DIR: join(directory, 'data'),
      DATABASE_URL: await temporaryDatabase(),
      PORT: '0',
      ...options.env,
    };
    const world = new World(sandbox, clock, env, options);
    onTestFinished(() => world.close());
    return world;
  }

  static async start(options: WorldOptions = {}) {
    const world = await World.prepare(options);
    if (!world.env.DATABASE_URL) await copyEmptyStore(world.env.ROLECALL_DATA_DIR);
    world.api = await world.addServer();
    world.sandbox.requests.length = 0;
    return world;
  }

  async addServer(env: WorldOptions['env'] = {}) {
    const config = loadConfig({ ...this.env, ...env });
    const server = await createServer({
      ...config,
      launchDarkly: { ...config.launchDarkly, timeoutMs: this.options.timeoutMs },
      logDestination: { write: (line) => this.logs.push(line) },
      tickMs: TICK_MS,
      storeLimits: this.options.storeLimits,
      clock: this.clock,
    });
    this.servers.push(server);
    return new Client(await server.listen(), KEYS.portal);
  }

  async stopServers() {
    await Promise.all(this.servers.splice(0).map((server) => server.close()));
  }

  async restart(env?: WorldOptions['env']) {
    await this.stopServers();
    this.api = await this.addServer(env);
  }

  async close() {
    // The sandbox goes first, so that no server waits on a request that a test is holding.
    await this.sandbox.close();
    await this.stopServers();
  }

  /** Starts over with another account, late enough that no read could be lagging behind the last write. */
  replaceAccount(account: Partial<Sandbox['account']>) {
    Object.assign(this.sandbox.account, account);
    this.clock.advance(11 * SECOND);
  }

  member(name: string) {
    return this.sandbox.account.members.find(({ email }) => email.toLowerCase() === `${name}@example.com`);
  }

  ids(...names: string[]) {
    return names.map((name) => this.member(name).id);
  }

  access(name: string) {
    return accessIn(this.sandbox.account, this.member(name));
  }

  snapshot() {
    return snapshotOf(this.sandbox.account);
  }

  get writes() {
    return this.sandbox.requests.filter(isWrite);
  }

  get instructions() {
    return this.writes.flatMap(({ body }) => body['instructions'] ?? []);
  }

  /** Holds the next write (or as many as `times`), after `skip` others, until `release` is called. */
  holdWrite({ afterSaving = false, skip = 0, times = 1 } = {}) {
    let arrive, release;
    const arrived = new Promise((resolve) => (arrive = resolve));
    const released = new Promise((resolve) => (release = resolve));
    this.sandbox.inject({
      kind: 'hold',
      when: isWrite,
      afterSaving,
      skip,
      times,
      until: () => (arrive(), released),
    });
    return { arrived, release };
  }
}

export const isWrite = ({ method }) => method === 'PATCH';
export const isRead = ({ method }) => method === 'GET';
