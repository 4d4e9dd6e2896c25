import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { build, type Plugin, stop } from 'esbuild';
import { CACHE, keepOwnUrl } from './compiledSource.js';

const LAUNCHER = 'test/kit/cliLauncher.cjs';

/** A script can be cached but cannot `import`, and esbuild allows a top-level `await` only in a module. */
const requireExternals: Plugin = {
  name: 'require-externals',
  setup(bundler) {
    bundler.onResolve({ filter: /^[a-z]/ }, ({ path, kind }) =>
      kind !== 'require-call' && (isBuiltin(path) || path === 'libsql')
        ? { path, namespace: 'required' }
        : null,
    );
    bundler.onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: `module.exports = require('${path}')`,
    }));
  },
};

/** One file starts twice as fast as the 1,700 that Node would load, and needs no `tsc` first. */
async function bundleInto(directory: string) {
  await build({
    entryPoints: ['src/cli.ts'],
    outfile: join(directory, 'bundle.js'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    // The schema's types are named after their classes.
    keepNames: true,
    minifyWhitespace: true,
    legalComments: 'none',
    // The first is native, and the second is an optional import that is not installed.
    external: ['libsql', 'class-validator'],
    banner: { js: "(async (require) => { 'use strict';" },
    footer: { js: '})' },
    plugins: [keepOwnUrl, requireExternals],
  });
  await stop();
  copyFileSync(LAUNCHER, join(directory, 'cli.cjs'));
  // With no token, this loads the whole server and exits, which fills the compile cache.
  spawnSync(process.execPath, [join(directory, 'cli.cjs'), 'serve'], {
    env: { LAUNCHDARKLY_API_HOST: 'http://127.0.0.1:1' },
  });
}

/** Keeps one bundle, named after the time of the last edit. */
async function upToDateCli() {
  const sources = readdirSync('src', { recursive: true, encoding: 'utf8' }).map((name) => join('src', name));
  const inputs = [...sources, LAUNCHER, 'package-lock.json', 'tsconfig.json'];
  const name = `cli-${Math.max(...inputs.map((path) => statSync(path).mtimeMs))}`;
  const cli = join(CACHE, name, 'cli.cjs');
  if (existsSync(cli)) return cli;
  const draft = join(CACHE, `draft-${process.pid}`);
  await bundleInto(draft);
  try {
    renameSync(draft, join(CACHE, name));
  } catch (error) {
    // Another worker may have been quicker.
    if (!existsSync(cli)) throw error;
    rmSync(draft, { recursive: true });
  }
  for (const old of readdirSync(CACHE).filter((each) => each.startsWith('cli-') && each !== name)) {
    rmSync(join(CACHE, old), { recursive: true, force: true });
  }
  return cli;
}

/** The command that tests run. CI names the real build. */
export const CLI = process.env.ROLECALL_TEST_CLI ?? (await upToDateCli());
