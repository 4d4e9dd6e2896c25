import type { Access } from './access.js';
import type { Member, MemberTeam } from './member.js';

export interface RoleGrant {
  readonly key: string;
  readonly source: 'BASE_ROLE' | 'CUSTOM_ROLE' | 'TEAM';
  readonly team: MemberTeam | null;
}

/** Custom roles take the place of the base role, except the owner's. */
export function baseRoleInForce({ role, customRoles }: Access): string | null {
  return customRoles.length === 0 || role === 'owner' ? role : null;
}

export function effectiveRoles({ access, teams }: Member): RoleGrant[] {
  const base = baseRoleInForce(access);
  const grants: RoleGrant[] = base === null ? [] : [{ key: base, source: 'BASE_ROLE', team: null }];
  for (const key of access.customRoles) grants.push({ key, source: 'CUSTOM_ROLE', team: null });
  for (const team of teams) {
    for (const key of team.customRoleKeys) grants.push({ key, source: 'TEAM', team });
  }
  return grants;
}

export function hasAdminAccess(
  access: Access,
  teamRoles: readonly string[],
  adminCustomRoles: readonly string[],
): boolean {
  const base = baseRoleInForce(access);
  return (
    base === 'admin' ||
    base === 'owner' ||
    adminCustomRoles.some((key) => access.customRoles.includes(key) || teamRoles.includes(key))
  );
}
