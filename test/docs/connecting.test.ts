import { execFile } from 'node:child_process';
import { copyFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { blocksOf } from '../kit/docs.js';
import { KEYS, temporaryDirectory, World } from '../kit/World.js';

const blocks = blocksOf('docs/connecting.md');

async function start() {
  const world = await World.start({ members: { 'ana.silva': { role: 'writer' } } });
  const cwd = temporaryDirectory();
  const env = {
    PATH: `${resolve('node_modules/.bin')}:${process.env.PATH}`,
    ROLECALL_URL: world.api.url,
    ROLECALL_KEY: KEYS.portal,
  };
  const shell = async (command: string) =>
    (await promisify(execFile)('sh', ['-c', command], { cwd, env })).stdout;
  return { world, cwd, shell };
}

it('the curl example works', async () => {
  const { shell } = await start();
  expect(JSON.parse(await shell(blocks.find(({ language }) => language === 'sh').code))).toEqual({
    data: { member: { role: 'WRITER' } },
  });
});

it(
  'the typed client is generated, passes a strict type check, and changes a member',
  { timeout: 180_000 },
  async () => {
    const { world, cwd, shell } = await start();
    for (const { code } of blocks.filter(({ language }) => language === 'ts')) {
      writeFileSync(join(cwd, /^\/\/ (.*)/.exec(code)[1]), code);
    }
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    copyFileSync('schema.graphql', join(cwd, 'schema.graphql'));
    symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
    await shell(
      'graphql-codegen && tsc client.ts --strict --skipLibCheck --module nodenext --target es2023 --types node',
    );
    expect([await shell('node client.js'), world.access('ana.silva').role]).toEqual([
      'SUCCEEDED\n',
      'READER',
    ]);
  },
);
