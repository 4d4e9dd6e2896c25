import { AccountMembersApi, AccountMembersBetaApi, Configuration } from 'launchdarkly-api-typescript';
import { expect, test } from 'vitest';
import type { Sandbox } from '../../src/sandbox/index.js';
import { ids, openSandbox, SEMANTIC } from './openSandbox.js';

// Proxy settings in the environment must not take these requests off loopback.
const configure = ({ url, token }: Sandbox): Configuration =>
  new Configuration({ basePath: url, apiKey: token, baseOptions: { proxy: false } });

test("LaunchDarkly's client can list members with a filter and a sort", async () => {
  const { sandbox, ana, chen } = await openSandbox();
  const { data } = await new AccountMembersApi(configure(sandbox)).getMembers(
    10,
    0,
    'role:writer',
    'customRoles',
    '-displayName',
  );
  expect(data.items.map(({ _id }) => _id)).toEqual(ids(chen, ana));
});

test("LaunchDarkly's client can patch one member", async () => {
  const { sandbox, ana } = await openSandbox();
  const { data } = await new AccountMembersApi(configure(sandbox)).patchMember(ana.id, [
    { op: 'replace', path: '/role', value: 'reader' },
  ]);
  expect([data.role, ana.role]).toEqual(['reader', 'reader']);
});

test("LaunchDarkly's client can patch members in bulk", async () => {
  const { sandbox, ana, ben } = await openSandbox();
  const { data } = await new AccountMembersBetaApi(configure(sandbox)).patchMembers(
    { instructions: [{ kind: 'replaceMembersRoles', value: 'admin', memberIDs: ids(ana, ben) }] },
    { headers: { 'Content-Type': SEMANTIC } },
  );
  expect(data.members).toEqual(ids(ana, ben));
  expect([ana.role, ben.role]).toEqual(['admin', 'admin']);
});
