import assert from 'node:assert/strict';
import { agent } from '../kit/Service.js';
import type { Upstream } from '../kit/Stage.js';

/** One JSON patch for each member, one at a time, as LaunchDarkly's Terraform provider sends them. It reads nothing. */
export async function perMemberScript(upstream: Upstream): Promise<void> {
  const patch = [
    { op: 'replace', path: '/role', value: 'no_access' },
    { op: 'replace', path: '/customRoles', value: [] },
  ];
  for (const id of upstream.ids) await call(upstream, `/members/${id}`, patch);
}

/** The fewest requests that can read the members and write them: full pages, all at once, then one instruction. */
export async function floorScript(upstream: Upstream): Promise<void> {
  const pages = Array.from({ length: Math.ceil((upstream.ids.length + 2) / 1000) }, (_, page) => page * 1000);
  await Promise.all(
    pages.map((offset) => call(upstream, `/members?expand=roleAttributes&limit=1000&offset=${offset}`)),
  );
  const instructions = [{ kind: 'replaceMembersRoles', value: 'no_access', memberIDs: upstream.ids }];
  await call(upstream, '/members', { instructions }, '; domain-model=launchdarkly.semanticpatch');
}

async function call({ url, token }: Upstream, path: string, body?: unknown, model = ''): Promise<void> {
  const response = await agent.request({
    origin: url,
    path: `/api/v2${path}`,
    method: body === undefined ? 'GET' : 'PATCH',
    headers: { authorization: token, 'content-type': `application/json${model}` },
    body: body === undefined ? null : JSON.stringify(body),
  });
  await response.body.json();
  assert.equal(response.statusCode, 200);
}
