import { accessSync, constants, statfsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { compiledSource } from './test/kit/compiledSource.js';

/** A store waits for the disk at each commit. No test cuts the power, so memory does as well. */
function temporaryFilesInMemory() {
  const directory = '/dev/shm';
  try {
    accessSync(directory, constants.W_OK);
    const { bavail, bsize } = statfsSync(directory);
    return bavail * bsize > 2 ** 30 ? { TMPDIR: directory } : {};
  } catch {
    return {};
  }
}

/**
 * A worker runs much code for a short time, so quick, plain machine code pays, and optimising and collecting
 * eagerly do not. Node refuses a V8 flag that it does not know, and later versions have renamed some.
 */
const V8_FLAGS = process.version.startsWith('v20.')
  ? [
      '--always-sparkplug',
      '--interrupt-budget=400000',
      '--max-inlined-bytecode-size-cumulative=100',
      '--min-semi-space-size=64',
      '--max-semi-space-size=64',
      '--initial-old-space-size=512',
      '--single-threaded-gc',
      '--no-flush-bytecode',
    ]
  : [];

export default defineConfig({
  plugins: [compiledSource()],
  // Without this, Vite loads graphql's ESM build beside the CommonJS one that Apollo loads.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    // With PostgreSQL, the suites that use a store run on it, and so do those that need several replicas.
    include: process.env.ROLECALL_TEST_POSTGRES_URL
      ? ['test/{changes,graphql,http,store,watch,replicas}/**/*.test.ts']
      : ['test/!(replicas|browser)/**/*.test.ts'],
    // Tests often wait on sockets and timers, so they gain from more workers than a small machine has cores.
    maxWorkers: Math.max(4, availableParallelism() - 1),
    // Loading the server anew for each file would take a third of the time.
    isolate: false,
    env: temporaryFilesInMemory(),
    execArgv: V8_FLAGS,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
