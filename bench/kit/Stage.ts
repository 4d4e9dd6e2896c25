import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { KEY, Service } from './Service.js';
import type { UpstreamOptions, UpstreamState } from './upstreamProcess.js';

export interface Upstream extends UpstreamState {
  state(): Promise<UpstreamState>;
}

/** The processes and files of one measurement. All are on loopback, and all end with it. */
export class Stage {
  readonly directory = mkdtempSync(join(tmpdir(), 'rolecall-bench-'));
  readonly #children: ChildProcess[] = [];

  static async use<Result>(measure: (stage: Stage) => Promise<Result>): Promise<Result> {
    const stage = new Stage();
    try {
      return await measure(stage);
    } finally {
      const live = stage.#children.filter(
        ({ exitCode, signalCode }) => exitCode === null && signalCode === null,
      );
      await Promise.all(live.map((child) => (child.kill('SIGKILL'), once(child, 'exit'))));
      rmSync(stage.directory, { recursive: true, force: true });
    }
  }

  async upstream(options: UpstreamOptions): Promise<Upstream> {
    const control = await this.#start(
      [...TYPESCRIPT, path('upstreamProcess.ts'), JSON.stringify(options)],
      {},
    );
    const state = async (): Promise<UpstreamState> => JSON.parse(await (await fetch(control.url)).text());
    return { ...(await state()), state };
  }

  /** As it is deployed: a key, the default guards, SQLite on disk and a log line for each request. */
  rolecall({ url, token }: Upstream, store = 'data', dist = path('../../dist')): Promise<Service> {
    return this.#start([join(dist, 'cli.js'), 'serve'], {
      LAUNCHDARKLY_API_HOST: url,
      LAUNCHDARKLY_ACCESS_TOKEN: token,
      ROLECALL_API_KEYS: `bench:write:${KEY}`,
      ROLECALL_DATA_DIR: join(this.directory, store),
      // Still counted, but one key stands in for many clients.
      ROLECALL_REQUESTS_PER_MINUTE: '10000000',
      PORT: '0',
    });
  }

  rival(name: 'mesh' | 'picker' | 'proxy', { url, token }: Upstream): Promise<Service> {
    return this.#start([...TYPESCRIPT, path(`../rivals/${name}.ts`), url, token], {});
  }

  async #start(args: string[], env: Record<string, string>): Promise<Service> {
    const logFile = join(this.directory, `${this.#children.length}.log`);
    const log = openSync(logFile, 'w');
    const child = spawn(process.execPath, args, {
      env: { ...env, NODE_ENV: 'production' },
      stdio: ['ignore', log, 'inherit'],
    });
    closeSync(log);
    this.#children.push(child);
    for (let tries = 0; tries < 1200 && child.exitCode === null; tries++) {
      const url = /listening at (http:\/\/127\.0\.0\.1:\d+)/.exec(readFileSync(logFile, 'utf8'))?.[1];
      if (url && child.pid) return new Service(url, child.pid);
      await sleep(50);
    }
    throw new Error(`${args.join(' ')} did not start.`);
  }
}

const TYPESCRIPT = ['--import', import.meta.resolve('tsx')];

function path(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}
