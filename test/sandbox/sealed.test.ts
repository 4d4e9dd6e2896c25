import { expect, onTestFinished, test } from 'vitest';
import { generateAccount, startSandbox } from '../../src/sandbox/index.js';

async function answersOf(sealed: boolean) {
  const sandbox = await startSandbox({ account: generateAccount({ now: 1_790_000_000_000 }), sealed });
  onTestFinished(() => sandbox.close());
  const headers = {
    authorization: sandbox.token,
    'content-type': 'application/json; domain-model=launchdarkly.semanticpatch',
  };
  const queries = [
    'limit=200&sort=displayName',
    'limit=9&expand=customRoles,roleAttributes&sort=-lastSeen',
    'filter=role:writer&sort=displayName',
    'offset=999',
  ];
  const read = () =>
    Promise.all(
      queries.map(async (query) =>
        (await fetch(`${sandbox.url}/api/v2/members?${query}`, { headers })).text(),
      ),
    );
  const before = await read();
  const body = JSON.stringify({ instructions: [{ kind: 'replaceAllMembersRoles', value: 'writer' }] });
  await fetch(`${sandbox.url}/api/v2/members`, { method: 'PATCH', headers, body });
  return [before, await read()];
}

test('a sealed sandbox gives the same answers, before and after a write', async () => {
  const [before, after] = await answersOf(true);
  expect(after).not.toEqual(before);
  expect([before, after]).toEqual(await answersOf(false));
});
