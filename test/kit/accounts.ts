import type { SandboxAccount, SandboxMember } from '../../src/sandbox/index.js';

const idOf = (index: number) => index.toString(16).padStart(24, '0');
export const roleId = (key: string) => Buffer.from(key).toString('hex').padEnd(24, '0').slice(0, 24);

export type MemberSpec = Partial<SandboxMember> & { customRoles?: string[] };

export function memberOf(
  name: string,
  index: number,
  { customRoles = [], ...spec }: MemberSpec = {},
): SandboxMember {
  return {
    id: idOf(index + 1),
    email: `${name}@example.com`,
    role: 'reader',
    customRoleIds: customRoles.map(roleId),
    roleAttributes: {},
    teamKeys: [],
    lastSeen: Date.parse('2026-06-01'),
    createdAt: Date.parse('2024-01-01'),
    pendingInvite: false,
    verified: true,
    mfa: false,
    ...spec,
  };
}

/** An owner, the token's own admin (`robot`), and the given members at name@example.com. */
export function accountOf(members: Record<string, MemberSpec>): SandboxAccount {
  const all = { owner: { role: 'owner' }, robot: { role: 'admin' }, ...members };
  return {
    id: 'account-1',
    members: Object.entries(all).map(([name, spec], index) => memberOf(name, index, spec)),
    roles: ['auditor', 'editor', 'support', 'superuser'].map((key) => ({
      id: roleId(key),
      key,
      name: `The ${key}`,
      description: `For ${key}s`,
    })),
    teams: [
      { key: 'web', name: 'Web', description: 'The site', customRoleKeys: ['editor'] },
      { key: 'web-oncall', name: 'Web on call', customRoleKeys: [] },
      { key: 'Data', name: 'Data', customRoleKeys: [] },
    ],
    tokenMemberId: idOf(2),
    serviceToken: false,
  };
}

/** Members named m0, m1 and so on. */
export function many(count: number, spec: MemberSpec | ((index: number) => MemberSpec) = {}) {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `m${index}`,
      structuredClone(typeof spec === 'function' ? spec(index) : spec),
    ]),
  );
}

/** In the shape of the schema's Access, read from the sandbox's state without the product's help. */
export function accessIn(account: SandboxAccount, member: SandboxMember) {
  return {
    role: member.role.toUpperCase(),
    customRoles: member.customRoleIds
      .map((id) => account.roles.find((role) => role.id === id)?.key ?? id)
      .toSorted(),
    roleAttributes: Object.keys(member.roleAttributes)
      .toSorted()
      .map((key) => ({ key, values: member.roleAttributes[key].toSorted() })),
  };
}

/** Everyone's access, by member ID. */
export function snapshotOf(account: SandboxAccount) {
  return Object.fromEntries(account.members.map((member) => [member.id, accessIn(account, member)]));
}

export const mail = (...names: string[]) => names.map((name) => `${name}@example.com`);
