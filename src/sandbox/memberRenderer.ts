import type { SandboxAccount, SandboxMember } from './SandboxAccount.js';
import { link } from './paginate.js';

const spellingsOfUnseen = [null, 0, undefined] as const;

/** Returns a function that gives a member's wire form. Undefined fields are absent from the JSON. */
export function memberRenderer(
  account: SandboxAccount,
  expand: ReadonlySet<string>,
): (member: SandboxMember) => object {
  const roles = new Map(account.roles.map(({ id, key, name }) => [id, { _id: id, key, name }]));
  const teams = new Map(
    account.teams.map(({ key, name, customRoleKeys }) => [key, { key, name, customRoleKeys }]),
  );

  return (member) => {
    // Taken from the ID, so one account shows every spelling and one member always shows the same.
    const variant = member.id.charCodeAt(member.id.length - 1);
    const sparse = variant % 2 === 0;
    const { customRoleIds, teamKeys, lastSeen, grants = [] } = member;
    return {
      _links: { self: link(`/api/v2/members/${member.id}`) },
      _id: member.id,
      email: member.email,
      firstName: member.firstName,
      lastName: member.lastName,
      role: member.role,
      customRoles: sparse && customRoleIds.length === 0 ? null : customRoleIds,
      customRolesInfo: expand.has('customRoles')
        ? customRoleIds.flatMap((id) => roles.get(id) ?? [])
        : undefined,
      roleAttributes: expand.has('roleAttributes') ? reordered(member.roleAttributes) : undefined,
      teams: sparse && teamKeys.length === 0 ? undefined : teamKeys.flatMap((key) => teams.get(key) ?? []),
      permissionGrants:
        sparse && grants.length === 0
          ? undefined
          : grants.map(({ teamKey, ...rights }) => ({ resource: `team/${teamKey}`, ...rights })),
      _lastSeen: typeof lastSeen === 'number' ? lastSeen : spellingsOfUnseen[variant % 3],
      _pendingInvite: member.pendingInvite,
      _verified: member.verified,
      mfa: member.mfa ? 'enabled' : 'disabled',
      creationDate: member.createdAt,
      excludedDashboards: sparse ? null : [],
      // Not in the published schema: clients have to put up with fields they do not know.
      isBeta: false,
    };
  };
}

/** LaunchDarkly does not keep the order in which values were written. */
function reordered(attributes: Record<string, string[]>): Record<string, string[]> {
  return Object.fromEntries(Object.entries(attributes).map(([key, values]) => [key, values.toReversed()]));
}
