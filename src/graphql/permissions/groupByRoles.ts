import { baseRoleInForce } from '../../access/effectiveRoles.js';
import type { Member } from '../../access/member.js';
import { inSlices } from '../../common/inSlices.js';
import { usesAttributes } from '../../permissions/facts.js';
import type { HeldRole, Holder } from '../../permissions/Holder.js';
import type { Policies } from './AccountReads.js';

/** Members of whom every question has the same answer. */
export interface Group {
  /** Its teams' attributes have not been read. */
  readonly holder: Holder;
  readonly usesAttributes: boolean;
  readonly members: Member[];
}

interface Role extends HeldRole {
  readonly usesAttributes: boolean;
}

/** Attributes, and teams without roles, tell members apart only where a role in force uses attributes. */
export async function groupByRoles(
  members: readonly Member[],
  policies: Policies,
): Promise<{ groups: Group[]; inForce: HeldRole[] }> {
  const roles = new Map<string, Role>();
  const roleOf = (key: string): Role => {
    let role = roles.get(key);
    if (!role) {
      const policy = policies.get(key);
      role = { key, policy, usesAttributes: policy !== undefined && usesAttributes(policy) };
      roles.set(key, role);
    }
    return role;
  };
  const isScoped = (key: string): boolean => roleOf(key).usesAttributes;

  const groups = new Map<string, Group>();
  await inSlices(members, (member) => {
    const { customRoles, roleAttributes } = member.access;
    const scoped =
      customRoles.some(isScoped) || member.teams.some((team) => team.customRoleKeys.some(isScoped));
    const baseRole = baseRoleInForce(member.access);
    const teams = scoped ? member.teams : member.teams.filter((team) => team.customRoleKeys.length > 0);
    const attributes = scoped ? roleAttributes : [];
    const name = JSON.stringify([baseRole, customRoles, teams.map(({ key }) => key), attributes]);
    const group = groups.get(name);
    if (group) return void group.members.push(member);

    const holder: Holder = {
      baseRole,
      // The owner's base role stays in force, and no custom role can add to it.
      roles: baseRole === null ? customRoles.map(roleOf) : [],
      attributes,
      teams: teams.map(({ key, customRoleKeys }) => ({
        key,
        roles: customRoleKeys.map(roleOf),
        attributes: undefined,
      })),
    };
    groups.set(name, { holder, usesAttributes: scoped, members: [member] });
  });
  return { groups: [...groups.values()], inForce: [...roles.values()] };
}
