import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { refuseInserts, runSql } from '../kit/database.js';
import { isRead, isWrite, KEYS, TOKEN, World } from '../kit/World.js';

const promote = { emails: mail('ana'), role: 'ADMIN' as const };

it('/readyz waits for the account to be verified, and fails with the store', async () => {
  const world = await World.prepare();
  world.sandbox.inject({ kind: 'status', status: 401, times: Infinity });
  const { url } = await world.addServer();
  const ready = async () => (await fetch(`${url}/readyz`)).status;
  expect(await ready()).toBe(503);
  world.sandbox.clearFaults();
  expect(await ready()).toBe(200);
  await runSql(world.env, 'alter table batches rename to lost');
  expect([await ready(), (await fetch(`${url}/healthz`)).status]).toEqual([503, 200]);
});

it('/metrics counts requests, upstream calls, throttled time and changes, and names nobody', async () => {
  const world = await World.start({ members: { ana: {} }, switches: { enterprise: false } });
  world.sandbox.inject({ kind: 'status', status: 429, when: isWrite });
  await world.api.run(op.ReplaceRolesDocument, promote);
  await fetch(`${world.api.url}/ana@example.com`);
  const text = await world.api.metrics();
  expect(text).toContain('rolecall_http_requests_total{route="/graphql",status="200"} 1');
  expect(text).toContain('rolecall_upstream_requests_total{route="PATCH /members/{id}",status="200"} 1');
  expect(text).toContain('rolecall_changes{status="SUCCEEDED"} 1');
  expect(Number(/^rolecall_upstream_throttled_seconds_total (.*)/m.exec(text)[1])).toBeGreaterThan(0);
  expect(text).not.toMatch(new RegExp(`example.com|portal|${world.member('ana').id}`));
});

it('each step of a change is one audit line under its request, even when the log is turned down', async () => {
  const world = await World.start({
    members: { ana: {} },
    policy: { requireApproval: { adminGrants: true } },
    env: { LOG_LEVEL: 'error' },
  });
  const { id } = (await world.api.run(op.ReplaceRolesDocument, { ...promote, options: { dryRun: true } }))
    .change;
  await world.api.run(op.ApplyDocument, { id });
  await world.api.run(op.ApproveDocument, { id });
  const approval = await world.api.as(KEYS.approver).post(op.ApproveDocument, { id });
  await expect.poll(() => world.logs.length).toBe(6);
  const lines = world.logs.map((line) => JSON.parse(line));
  expect(lines.map(({ audit, actor, status }) => `${audit} ${actor} ${status}`)).toEqual([
    'recorded key:portal PLANNED',
    'applied key:portal AWAITING_APPROVAL',
    'refused key:portal AWAITING_APPROVAL',
    'approved key:approver RUNNING',
    'batch key:portal RUNNING',
    'finished key:portal SUCCEEDED',
  ]);
  expect(lines.slice(3)).toMatchObject(
    Array(3).fill({ changeId: id, requestId: approval.headers.get('x-request-id') }),
  );
});

it('every error carries the ID of its request, which is in the log', async () => {
  const world = await World.start();
  const { api } = world;
  for (const answer of [
    await api.as('wrong').post('{}'),
    await api.post(''),
    await api.post('{ nope }'),
    await api.post('{ members(limit: -1) { totalCount } }'),
  ]) {
    const { requestId } = answer.errors[0].extensions;
    expect(requestId).toBe(answer.headers.get('x-request-id'));
    await expect.poll(() => world.logs.join()).toContain(`"requestId":"${requestId}"`);
  }
});

it('the token and the keys are in no log, error, metric or stored row, on failure paths too', async () => {
  const world = await World.start({ members: { ana: {} }, env: { LOG_LEVEL: 'trace' } });
  const { api, sandbox } = world;
  const answers = [];
  const attempt = async () => answers.push(await api.post(op.ReplaceRolesDocument, promote));
  const echo = { message: `Authorization: ${TOKEN}` };
  const faults = [
    { status: 401, body: echo, when: isRead },
    { status: 502, body: `<pre>${TOKEN}</pre>`, when: isRead, times: 4 },
    { status: 401, body: echo, when: isWrite },
    { status: 400, body: echo, when: isWrite },
    { status: 200, body: { errors: [{ [world.member('ana').id]: TOKEN }] }, when: isWrite },
    { status: 500, body: echo, when: isWrite },
  ];
  for (const fault of faults) {
    sandbox.inject({ kind: 'status', ...fault });
    await attempt();
  }
  answers.push(
    await api.as(`${KEYS.other}x`).post('{ __typename }'),
    await api.as(KEYS.reader).post(op.ReplaceRolesDocument, promote),
  );
  answers.push(await (await fetch(`${api.url}/nope/${KEYS.portal}?key=${KEYS.portal}`)).text());
  answers.push(
    await (
      await fetch(`${api.url}/graphql?key=${KEYS.portal}`, { headers: { authorization: KEYS.portal } })
    ).text(),
  );
  answers.push(await (await fetch(`${api.url}/%zz${KEYS.portal}`)).text());
  await refuseInserts(world.env, 'changes');
  await attempt();
  await sandbox.close();
  await attempt();

  const rows = await Promise.all(
    ['account', 'changes', 'entries', 'batches'].map((table) => runSql(world.env, `select * from ${table}`)),
  );
  const everything = JSON.stringify([answers, world.logs, await api.metrics(), rows]);
  expect(JSON.stringify(rows)).toContain('Authorization: [token]');
  expect([TOKEN, ...Object.values(KEYS)].filter((secret) => everything.includes(secret))).toEqual([]);
});

it('a name in the policy that fits nobody is logged at start-up', async () => {
  const world = await World.start({
    members: { ana: {} },
    policy: { protectedMembers: ['ana@example.com', 'ana@exmple.com'] },
  });
  const warned = () => world.logs.map((line) => JSON.parse(line)).filter(({ level }) => level === 'warn');
  await expect.poll(warned).toMatchObject([{ msg: expect.stringContaining('ana@exmple.com') }]);
});
