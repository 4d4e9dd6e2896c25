import { expect, it } from 'vitest';
import { startCli } from '../kit/cli.js';
import { Client } from '../kit/Client.js';
import { startHttpServer } from '../kit/httpServer.js';
import { changesTo } from '../kit/temporary.js';
import { MINUTE } from '../kit/TestClock.js';
import { KEYS, World } from '../kit/World.js';

const patiently = { timeout: 20_000, interval: 20 };

it('replicas send each notification once, and take over from one that is killed while sending', async () => {
  const ids = [];
  const hook = await startHttpServer((request, response) => {
    if (ids.push(request.headers['webhook-id']) > 1) response.end();
  });
  const world = await World.prepare({
    members: { ana: {} },
    policy: { requireApproval: { adminGrants: true } },
    env: {
      ROLECALL_WEBHOOK_URL: hook.url,
      ROLECALL_WEBHOOK_SECRET: `whsec_${Buffer.alloc(32, 7).toString('base64')}`,
    },
  });
  const doomed = startCli(['serve'], world.env);
  world.api = new Client(await doomed.address(), KEYS.portal);
  await changesTo(world, 'ana').setRole('ADMIN');
  await expect.poll(() => ids.length, patiently).toBe(1);
  doomed.child.kill('SIGKILL');
  await doomed.exited;

  [world.api] = [await world.addServer(), await world.addServer()];
  world.clock.advance(MINUTE);
  await expect.poll(() => ids, patiently).toEqual([ids[0], ids[0]]);
  for (let count = 0; count < 5; count++) await changesTo(world, 'ana').setRole('ADMIN');
  await expect
    .poll(() => world.api.metrics(), patiently)
    .toContain('rolecall_notifications_pending{receiver="webhook"} 0');
  expect([ids.length, new Set(ids).size]).toEqual([7, 6]);
});
