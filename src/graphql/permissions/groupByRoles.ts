import { baseRoleInForce } from '../../access/effectiveRoles.js';
import type { Member, MemberTeam } from '../../access/member.js';
import type { RolePolicies } from '../../changes/model/Meaning.js';
import { inSlices } from '../../common/inSlices.js';
import { NONE } from '../../common/NONE.js';
import type { HeldRole, HeldTeam, Holder } from '../../permissions/Holder.js';
import { usesAttributes } from '../../permissions/readPolicy.js';
import { remember } from '../../common/remember.js';

/** Members of whom every question has the same answer. */
export interface Group {
  /** Its teams' attributes have not been read. */
  readonly holder: Holder;
  readonly usesAttributes: boolean;
  /** Where its members are in the list that was grouped. */
  readonly positions: number[];
}

interface Seen {
  readonly usesAttributes: boolean;
  readonly number: number;
}

type Role = HeldRole & Seen;
type Team = HeldTeam & Seen;

/**
 * Attributes, and teams without roles, tell members apart only where a role in force uses attributes.
 * Unlike a change's holders (`holderMaker`), these leave out all that cannot decide, so that groups are few.
 */
export async function groupByRoles(
  members: readonly Member[],
  policies: RolePolicies,
): Promise<{ groups: Group[]; inForce: HeldRole[] }> {
  const roles = new Map<string, Role>();
  const roleOf = (key: string): Role => {
    let role = roles.get(key);
    if (!role) {
      const policy = policies.get(key);
      role = {
        key,
        policy,
        usesAttributes: policy !== undefined && usesAttributes(policy),
        number: roles.size,
      };
      roles.set(key, role);
    }
    return role;
  };
  const isScoped = (key: string): boolean => roleOf(key).usesAttributes;

  const teams = new Map<string, Team>();
  const teamOf = ({ key, customRoleKeys }: MemberTeam): Team =>
    teams.get(key) ??
    remember(teams, key, () => ({
      key,
      roles: customRoleKeys.map(roleOf),
      attributes: undefined,
      usesAttributes: customRoleKeys.some(isScoped),
      number: teams.size,
    }));
  const isScopedTeam = (team: MemberTeam): boolean => teamOf(team).usesAttributes;

  const groups = new Map<string, Group>();
  await inSlices(members, (member, position) => {
    const { customRoles, roleAttributes } = member.access;
    const scoped = customRoles.some(isScoped) || member.teams.some(isScopedTeam);
    const baseRole = baseRoleInForce(member.access);
    const attributes = scoped ? roleAttributes : NONE;
    // Built by hand from numbers, since JSON of all this was the largest cost of a question.
    let name = baseRole ?? '';
    for (const key of customRoles) name += ` r${roleOf(key).number}`;
    for (const team of member.teams) {
      if (scoped || team.customRoleKeys.length > 0) name += ` t${teamOf(team).number}`;
    }
    if (attributes.length > 0) name += JSON.stringify(attributes);
    const group = groups.get(name);
    if (group) return void group.positions.push(position);

    const holder: Holder = {
      baseRole,
      roles: customRoles.map(roleOf),
      attributes,
      teams: member.teams.filter((team) => scoped || team.customRoleKeys.length > 0).map(teamOf),
    };
    groups.set(name, { holder, usesAttributes: scoped, positions: [position] });
  });
  return { groups: [...groups.values()], inForce: [...roles.values()] };
}
