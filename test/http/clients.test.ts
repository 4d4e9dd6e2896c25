import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { blocksOf } from '../kit/docs.js';
import { KEYS, temporaryDirectory, World } from '../kit/World.js';

/** Runs a program with the client that docs/connecting.md sets up, noting the method of each request. */
async function withDocumented(file: string, program: string) {
  const world = await World.start({ members: { ana: { role: 'writer' } } });
  const cwd = temporaryDirectory();
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const { code } = blocksOf('docs/connecting.md').find((block) => block.code.startsWith(`// ${file}`));
  writeFileSync(
    join(cwd, 'main.mjs'),
    `${code}
    const [methods, send] = [[], fetch];
    globalThis.fetch = (url, init) => (methods.push(init.method), send(url, init));
    const client = connect('${world.api.url}', '${KEYS.portal}');
    const ANA = '{ member(email: "ana@example.com") { id role } }';
    const DEMOTE = \`mutation { replaceMembersRoles(emails: ["ana@example.com"], role: READER) {
      change { id counts { updated } entries { nodes { member { id role } } } } } }\`;
    ${program}`,
  );
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['main.mjs'], { cwd });
  expect([stderr, world.access('ana').role]).toEqual(['', 'READER']);
  return JSON.parse(stdout);
}

it('urql with its defaults reads by GET, and writes', async () => {
  const program = `const role = async () => (await client.query(ANA, {})).data.member.role;
    const before = await role();
    await client.mutation(DEMOTE, {});
    console.log(JSON.stringify([before, await role(), methods]));`;
  expect(await withDocumented('urql.js', program)).toEqual(['WRITER', 'READER', ['GET', 'POST', 'GET']]);
});

it("with the documented policies, Apollo Client's cache loses nothing and follows a change", async () => {
  const program = `import { gql } from '@apollo/client';
    const read = async (text) => (await client.query({ query: gql(text) })).data;
    const queries = [
      '{ viewer { actor } members { totalCount } teams { nodes { key name } } }',
      '{ viewer { sandbox } members { hasNextPage } teams { nodes { key description } } }',
    ];
    for (const query of [ANA, ...queries]) await read(query);
    await client.mutate({ mutation: gql(DEMOTE) });
    for (const query of queries) await read(query);
    console.log(JSON.stringify([(await read(ANA)).member.role, methods.length]));`;
  expect(await withDocumented('apollo.js', program)).toEqual(['READER', 4]);
});

it('a mutation never runs by GET', async () => {
  const world = await World.start({ members: { ana: {} } });
  const query = 'mutation { replaceMembersRoles(emails: ["ana@example.com"], role: WRITER) { ok } }';
  const get = (accept: string) =>
    fetch(`${world.api.url}/graphql?${new URLSearchParams({ query })}`, {
      headers: { authorization: `Bearer ${KEYS.portal}`, accept },
    });
  expect((await get('application/json')).status).toBe(405);
  expect(await (await get('text/event-stream')).text()).toContain('BAD_REQUEST');
  expect(world.writes).toEqual([]);
});
