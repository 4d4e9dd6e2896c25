import assert from 'node:assert/strict';
import { timed } from './load.js';
import type { Service } from './Service.js';
import { type Deployment, Stage, type Upstream } from './Stage.js';
import type { UpstreamOptions } from './upstreamProcess.js';

interface Payload {
  result: { ok: boolean; change: { id: string; status: string; counts: { updated: number } } };
}

const RESULT = '{ ok change { id status counts { updated } } }';
const BY_ID = `mutation ($ids: [ID!], $role: BaseRole!) {
  result: replaceMembersRoles(memberIDs: $ids, role: $role, options: { waitSeconds: 60 }) ${RESULT} }`;
const EVERYONE = `mutation ($count: Int) {
  result: replaceAllMembersRoles(filter: { everyone: true }, role: NO_ACCESS, options: { waitSeconds: 60, expectedCount: $count }) ${RESULT} }`;

/** Gives the change's ID, once it has updated every one of the members. */
export function changeById(rolecall: Service, ids: readonly string[], role = 'NO_ACCESS'): Promise<string> {
  return expectUpdated(rolecall.query(BY_ID, { ids, role }), ids.length);
}

export function changeEveryone(rolecall: Service, ids: readonly string[]): Promise<string> {
  return expectUpdated(rolecall.query(EVERYONE, { count: ids.length }), ids.length);
}

async function expectUpdated(answer: Promise<Payload>, count: number): Promise<string> {
  const { ok, change } = (await answer).result;
  assert.deepEqual([ok, change.status, change.counts.updated], [true, 'SUCCEEDED', count]);
  return change.id;
}

export interface ChangeRun {
  readonly milliseconds: number;
  readonly requests: number;
  readonly throttled: number;
  readonly digest: string;
  /** Zero for a script. */
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
}

/** One change, on a new account and a newly started server. */
export function runOnRolecall(
  options: UpstreamOptions,
  change: (rolecall: Service, ids: readonly string[]) => Promise<unknown>,
  deployment: Deployment = 'sqlite',
): Promise<ChangeRun> {
  return Stage.use(async (stage) => {
    const upstream = await stage.upstream(options);
    const rolecall = await stage.deploy(upstream, deployment);
    await upstream.state();
    const cpuBefore = rolecall.cpuSeconds();
    const milliseconds = await timed(() => change(rolecall, upstream.ids));
    const used = {
      cpuSeconds: rolecall.cpuSeconds() - cpuBefore,
      peakMegabytes: rolecall.megabytes('VmHWM'),
    };
    const { requests, throttled, digest } = await upstream.state();
    return { milliseconds, requests, throttled, digest, ...used };
  });
}

export function runScript(
  options: UpstreamOptions,
  script: (upstream: Upstream) => Promise<void>,
): Promise<ChangeRun> {
  return Stage.use(async (stage) => {
    const upstream = await stage.upstream(options);
    const milliseconds = await timed(() => script(upstream));
    const { requests, throttled, digest } = await upstream.state();
    return { milliseconds, requests, throttled, digest, cpuSeconds: 0, peakMegabytes: 0 };
  });
}

export function assertSameAccount(runs: readonly ChangeRun[]): void {
  assert.equal(new Set(runs.map(({ digest }) => digest)).size, 1, 'The contenders left different accounts.');
}
