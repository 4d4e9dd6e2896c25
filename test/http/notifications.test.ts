import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { expect, it } from 'vitest';
import { loadConfig } from '../../src/index.js';
import { startHttpServer } from '../kit/httpServer.js';
import { mutate, named, standing } from '../kit/teams.js';
import { MINUTE } from '../kit/TestClock.js';
import { elapse, eventually, pass } from '../kit/time.js';
import { isWrite, KEYS, World } from '../kit/World.js';

const SECRET = `whsec_${Buffer.alloc(32, 7).toString('base64')}`;
const HELD = { requireApproval: { above: 0 } };
const add = (options = '') =>
  `addMembersCustomRoles(${named('ana')}, customRoles: ["editor"], options: { ${options} })`;

/** `status` answers the webhook; with null, nothing does. */
async function begin(policy = {}) {
  const got = { status: 200, hooks: [], slack: [] };
  const receiver = await startHttpServer(async (request, response) => {
    const body = await text(request);
    if (request.url === '/slack-s3cret') got.slack.push(JSON.parse(body).text);
    else {
      got.hooks.push({
        id: request.headers['webhook-id'],
        ...new Webhook(SECRET).verify(body, request.headers),
      });
    }
    const status = request.url === '/slack-s3cret' ? 200 : got.status;
    if (status) response.writeHead(status, { location: '/elsewhere' }).end();
  });
  const env = {
    ROLECALL_PUBLIC_URL: 'https://tools.example.com/rolecall/',
    ROLECALL_WEBHOOK_URL: `${receiver.url}/hook-s3cret`,
    ROLECALL_WEBHOOK_SECRET: SECRET,
    ROLECALL_SLACK_WEBHOOK_URL: `${receiver.url}/slack-s3cret`,
  };
  const world = await World.start({ members: { ana: {} }, policy, env });
  const expectTypes = (...types: string[]) =>
    eventually(world, () => expect(got.hooks.map(({ type }) => type)).toEqual(types));
  return { world, got, receiver, expectTypes };
}

it('a held change, its decision and its failure are each told once, and a comment stays text', async () => {
  const { world, got, expectTypes } = await begin(HELD);
  const { id } = (await mutate(world, add('comment: "<!channel> now"'))).change;
  await expectTypes('change.awaiting_approval');
  world.sandbox.inject({ kind: 'status', status: 401, when: isWrite });
  await mutate(world, `approveChange(id: "${id}")`, KEYS.approver);
  await mutate(world, `rejectChange(id: "${(await mutate(world, add())).change.id}")`, KEYS.approver);
  await eventually(world, () => expect([got.hooks.length, got.slack.length]).toEqual([5, 5]));
  expect(
    got.hooks
      .filter(({ data }) => data.changeId === id)
      .map(({ type }) => type)
      .toSorted((a, b) => a.localeCompare(b)),
  ).toEqual(['change.approved', 'change.awaiting_approval', 'change.failed']);
  expect(got.hooks.map(({ type }) => type)).toContain('change.rejected');
  expect(got.slack[0]).toBe(
    `*Awaiting approval:* Add editor to 1 member (ana@example.com)\nAsked by key:portal: &lt;!channel&gt; now\n<https://tools.example.com/rolecall/portal#/changes/${id}|Open the change>`,
  );
});

it('a notification is sent again under its ID, through a restart, without following a redirect or logging its address', async () => {
  const { world, got, receiver } = await begin(HELD);
  got.status = 307;
  await mutate(world, add());
  await eventually(world, () => expect(got.hooks.length).toBeGreaterThan(1));
  expect(await world.api.metrics()).toContain('rolecall_notifications_pending{receiver="webhook"} 1');
  got.status = 200;
  await world.restart();
  await eventually(world, async () =>
    expect(await world.api.metrics()).toContain('rolecall_notifications_pending{receiver="webhook"} 0'),
  );
  expect(new Set(got.hooks.map(({ id }) => id)).size).toBe(1);
  expect(receiver.requests).not.toContain('/elsewhere');
  expect(world.logs.join()).toContain('will be sent again');
  expect(world.logs.join()).not.toContain('s3cret');
});

it('a receiver that never answers holds up neither a change nor the other receiver', async () => {
  const { world, got } = await begin(HELD);
  got.status = null;
  const { id } = (await mutate(world, add())).change;
  expect((await mutate(world, `approveChange(id: "${id}")`, KEYS.approver)).change.status).toBe('SUCCEEDED');
  await eventually(world, () => expect([got.slack.length, got.hooks.length]).toEqual([2, 1]));
});

it('an end is told when it is near, unless it was extended, and again when it is overdue', async () => {
  const { world, got, expectTypes } = await begin();
  const { id } = (await mutate(world, add('durationMinutes: 60'))).change;
  const extension = (await mutate(world, `extendChange(id: "${id}", options: { durationMinutes: 120 })`))
    .change;
  await pass(world, 50 * MINUTE);
  await elapse(world, 10 * MINUTE);
  expect([standing(world, 'ana'), got.hooks]).toEqual(['READER editor', []]);
  await pass(world, 48 * MINUTE);
  await expectTypes('temporary_access.ending_soon');
  world.sandbox.inject({ kind: 'status', status: 403, when: isWrite, times: Infinity });
  await pass(world, 13 * MINUTE);
  await expectTypes('temporary_access.ending_soon', 'temporary_access.overdue');
  expect(got.hooks.map(({ data }) => data.changeId)).toEqual([extension.id, extension.id]);
});

it('a receiver needs https and a sound secret, and the error does not repeat either', async () => {
  const { env } = await World.prepare();
  const load = () =>
    loadConfig({
      ...env,
      ROLECALL_WEBHOOK_URL: 'http://hooks.invalid/s3cret',
      ROLECALL_WEBHOOK_SECRET: 's3cret',
    });
  expect(load).toThrow(/ROLECALL_WEBHOOK_URL may use plain http only[^]*ROLECALL_WEBHOOK_SECRET must be/);
  expect(load).not.toThrow(/s3cret/);
});
