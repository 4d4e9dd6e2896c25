import { setFlagsFromString } from 'node:v8';
import { type Config, loadConfig } from '../config/loadConfig.js';
import { createServer } from '../createServer.js';

/** A change that is cut short is taken up again, so nothing is worth waiting longer for. */
const SHUTDOWN_MS = 55_000;

export async function serve(): Promise<void> {
  await runUntilSignalled(loadConfig());
}

/** Resolves once SIGINT or SIGTERM has come and the server has closed. A second signal ends the process at once. */
export async function runUntilSignalled(
  config: Config,
  onListening?: (address: string) => void,
): Promise<void> {
  // A large change makes hundreds of functions hot at once. With V8's own limit of 920, optimising them is a third of its cost.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
  const server = await createServer(config);
  try {
    const signalled = firstSignal();
    const address = await server.listen();
    onListening?.(address);
    await signalled;
  } finally {
    setTimeout(giveUp, SHUTDOWN_MS).unref();
    await server.close();
  }
}

/** Both listeners go with the first signal, or a second of the other kind would be swallowed. */
function firstSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

function giveUp(): never {
  console.error(
    `Rolecall did not stop within ${SHUTDOWN_MS / 1000} s. Unfinished changes go on at the next start.`,
  );
  process.exit(1);
}
