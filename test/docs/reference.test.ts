import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { loadConfig } from '../../src/index.js';
import { blocksOf, PAGES } from '../kit/docs.js';
import { World } from '../kit/World.js';

it('every policy in the docs loads', async () => {
  const { env } = await World.prepare();
  const policies = PAGES.flatMap(blocksOf).filter(({ language }) => language === 'yaml');
  expect(policies.length).toBeGreaterThan(2);
  for (const { code } of policies) {
    writeFileSync(env.ROLECALL_POLICY, code);
    expect(() => loadConfig(env)).not.toThrow();
  }
});

it('the configuration page names every variable and policy key that is read', () => {
  const source = readdirSync('src/config')
    .map((file) => readFileSync(join('src/config', file), 'utf8'))
    .join('');
  const variables = Array.from(source.matchAll(/'([A-Z]+_[A-Z_]+|HOST|PORT)'/g), ([, name]) => name);
  const keys = Array.from(
    readFileSync('src/config/readPolicy.ts', 'utf8').matchAll(/(\w+): (?:z\b|names|count|byName)/g),
    ([, key]) => key,
  );
  const page = readFileSync('docs/configuration.md', 'utf8');
  expect(Math.min(variables.length, keys.length)).toBeGreaterThan(10);
  expect(
    [...variables, ...keys].filter((name) => name !== 'value' && !new RegExp(`[\`.]${name}[\`.]`).test(page)),
  ).toEqual([]);
});

it.each(PAGES)('%s links only to files and headings that exist', (page) => {
  const links = Array.from(readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g));
  const broken = links.filter(([, file, heading]) => {
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(target)) return true;
    return (
      heading &&
      !new RegExp(`^#+ ${heading.replaceAll('-', '[ -]')}$`, 'im').test(readFileSync(target, 'utf8'))
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
