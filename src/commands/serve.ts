import { type Config, loadConfig } from '../config/loadConfig.js';
import { createServer } from '../createServer.js';

export async function serve(): Promise<void> {
  await runUntilSignalled(loadConfig());
}

/** Resolves once SIGINT or SIGTERM has come and the server has closed. A second signal ends the process at once. */
export async function runUntilSignalled(
  config: Config,
  onListening?: (address: string) => void,
): Promise<void> {
  const server = await createServer(config);
  try {
    const signalled = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    const address = await server.listen();
    onListening?.(address);
    await signalled;
  } finally {
    await server.close();
  }
}
