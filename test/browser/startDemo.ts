import { readConfig } from '../../src/config/loadConfig.js';
import { createServer } from '../../src/index.js';
import { Client } from '../kit/Client.js';
import { World, type WorldOptions } from '../kit/World.js';

/** A server set up as the demo's is, but on a sandbox that the test can read and hold. */
export async function startDemo(options: WorldOptions): Promise<World> {
  const policy = { requireApproval: { adminGrants: true }, ...options.policy };
  const world = await World.prepare({ ...options, policy });
  const { config } = readConfig({ ...world.env, LOG_LEVEL: 'silent' }, true);
  const server = await createServer(config);
  world.servers.push(server);
  world.api = new Client(await server.listen());
  return world;
}
