import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin as EsbuildPlugin } from 'esbuild';
import type { Plugin } from 'vitest/config';

export const CACHE = resolve('node_modules/.cache/rolecall');

/** So that a compiled module still finds the files that it names relative to itself. */
export const keepOwnUrl: EsbuildPlugin = {
  name: 'keep-own-url',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      loader: 'ts',
      contents: (await readFile(path, 'utf8')).replaceAll(
        'import.meta.url',
        JSON.stringify(pathToFileURL(path)),
      ),
    })),
};

async function compile() {
  mkdirSync(CACHE, { recursive: true });
  const outdir = mkdtempSync(join(CACHE, 'src-'));
  process.once('exit', () => rmSync(outdir, { recursive: true, force: true }));
  writeFileSync(join(outdir, 'package.json'), '{ "type": "module" }');
  await build({
    entryPoints: ['src/**/*.ts'],
    outdir,
    target: 'node20',
    sourcemap: true,
    plugins: [keepOwnUrl],
  });
  return outdir;
}

/**
 * Gives tests src as plain JavaScript, compiled once for the run, which Node loads by itself. Vitest would
 * transform each module, send it to each worker, and put a getter before each use of an import.
 */
export function compiledSource(): Plugin {
  let stepsAside = false;
  let compiled: Promise<string> | undefined;
  return {
    name: 'compiled-source',
    enforce: 'pre',
    configureVitest({ vitest: { config } }) {
      // These only know of the modules that Vitest loads.
      stepsAside = Boolean(config.watch || config.related || config.changed || config.coverage.enabled);
    },
    async resolveId(source) {
      const path = /^(?:\.\.\/)+src\/(.*\.js)$/.exec(source)?.[1];
      return path && !stepsAside ? join(await (compiled ??= compile()), path) : undefined;
    },
  };
}
