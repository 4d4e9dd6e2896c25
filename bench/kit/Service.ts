import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Agent } from 'undici';

export const KEY = 'bench-key-0123456789-0123456789';

export const agent = new Agent();

/** A running process that answers HTTP. Its CPU time and memory come from /proc, so this needs Linux. */
export class Service {
  constructor(
    readonly url: string,
    private readonly pid: number,
  ) {}

  async send(path: string, body?: unknown): Promise<Buffer> {
    const response = await agent.request({
      origin: this.url,
      path,
      method: body === undefined ? 'GET' : 'POST',
      headers: { authorization: `Bearer ${KEY}`, 'content-type': 'application/json' },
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
    const fields = readFileSync(`/proc/${this.pid}/stat`, 'utf8').split(') ')[1]?.split(' ') ?? [];
    return (Number(fields[11]) + Number(fields[12])) / 100;
  }

  /** Resident memory now, or at its peak since the process started. */
  megabytes(kind: 'VmRSS' | 'VmHWM'): number {
    return (
      Number(new RegExp(`${kind}:\\s+(\\d+)`).exec(readFileSync(`/proc/${this.pid}/status`, 'utf8'))?.[1]) /
      1024
    );
  }
}
