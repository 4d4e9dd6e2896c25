import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Agent } from 'undici';

export const ACTORS = ['portal', 'second', 'third', 'fourth'] as const;
export type Actor = (typeof ACTORS)[number];

export const keyOf = (actor: Actor): string => `${actor}-key-0123456789-0123456789`;

export const agent = new Agent();

interface Process {
  readonly url: string;
  readonly pid: number;
}

/** Running processes that answer HTTP in turn. Their CPU time and memory come from /proc, so this needs Linux. */
export class Service {
  #turn = 0;

  constructor(
    private readonly processes: readonly Process[],
    private readonly actor: Actor = 'portal',
  ) {}

  static balancing(services: readonly Service[]): Service {
    return new Service(services.flatMap(({ processes }) => processes));
  }

  as(actor: Actor): Service {
    return new Service(this.processes, actor);
  }

  async send(path: string, body?: unknown): Promise<Buffer> {
    const response = await agent.request({
      origin: this.processes[this.#turn++ % this.processes.length]?.url ?? '',
      path,
      method: body === undefined ? 'GET' : 'POST',
      headers: { authorization: `Bearer ${keyOf(this.actor)}`, 'content-type': 'application/json' },
      body: body === undefined ? null : JSON.stringify(body),
    });
    const bytes = Buffer.from(await response.body.arrayBuffer());
    if (response.statusCode !== 200 || bytes.includes('"errors":')) {
      assert.fail(`${response.statusCode} ${bytes.toString('utf8', 0, 500)}`);
    }
    return bytes;
  }

  async query<Data>(query: string, variables?: object): Promise<Data> {
    const { data }: { data: Data } = JSON.parse(
      (await this.send('/graphql', { query, variables })).toString(),
    );
    return data;
  }

  /** On all threads, the garbage collector's included. */
  cpuSeconds(): number {
    return this.#sumOver('stat', (text) => {
      const fields = text.split(') ')[1]?.split(' ') ?? [];
      return (Number(fields[11]) + Number(fields[12])) / 100;
    });
  }

  /** Resident memory now, or at its peak since the start. */
  megabytes(kind: 'VmRSS' | 'VmHWM'): number {
    return this.#sumOver('status', (text) => Number(new RegExp(`${kind}:\\s+(\\d+)`).exec(text)?.[1]) / 1024);
  }

  #sumOver(file: string, read: (text: string) => number): number {
    return this.processes.reduce(
      (sum, { pid }) => sum + read(readFileSync(`/proc/${pid}/${file}`, 'utf8')),
      0,
    );
  }
}
