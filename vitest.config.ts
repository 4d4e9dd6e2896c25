import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Without this, Vite loads graphql's ESM build beside the CommonJS one that Apollo loads.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    // With PostgreSQL, the suites that use a store run on it, and so do those that need several replicas.
    include: process.env.ROLECALL_TEST_POSTGRES_URL
      ? ['test/{changes,graphql,http,store,replicas}/**/*.test.ts']
      : ['test/!(replicas|browser)/**/*.test.ts'],
    // Tests mostly wait on sockets and timers, so they gain from more workers than a small machine has cores.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    // Loading the server anew for each file would take a third of the time.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
