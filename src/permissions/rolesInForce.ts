import type { RoleAttribute } from '../access/access.js';
import type { HeldRole, Holder } from './Holder.js';
import { OF_BASE_ROLE, UNREAD } from './impliedRoles.js';
import { readPolicy } from './readPolicy.js';
import type { Choice, Role } from './Role.js';

export interface Grant {
  readonly key: string;
  readonly source: 'BASE_ROLE' | 'CUSTOM_ROLE' | 'TEAM';
  readonly team: string | null;
}

export interface InForce {
  readonly grant: Grant;
  /** With the attributes of the member or team that holds it. */
  readonly role: Role;
  /** With those of the member and all their teams. LaunchDarkly does not say which is right. */
  readonly pooled: Role;
  /** Its policy, or attributes that it may use, were not read. */
  readonly partlyUnread: boolean;
}

type Attributes = readonly RoleAttribute[] | undefined;

export function rolesInForce(holder: Holder): InForce[] {
  const { baseRole, roles, attributes, teams } = holder;
  const inForce = roles.map((held) => filledIn(holder, held, null, attributes));
  if (baseRole !== null && (roles.length === 0 || baseRole === 'owner')) {
    const role = OF_BASE_ROLE.get(baseRole) ?? UNREAD;
    inForce.push({
      grant: { key: baseRole, source: 'BASE_ROLE', team: null },
      role,
      pooled: role,
      partlyUnread: role === UNREAD,
    });
  }
  for (const team of teams) {
    for (const held of team.roles) inForce.push(filledIn(holder, held, team.key, team.attributes));
  }
  return inForce;
}

function filledIn(holder: Holder, { key, policy }: HeldRole, team: string | null, own: Attributes): InForce {
  const grant: Grant = { key, source: team === null ? 'CUSTOM_ROLE' : 'TEAM', team };
  if (!policy) return { grant, role: UNREAD, pooled: UNREAD, partlyUnread: true };
  const read = readPolicy(policy);
  const role = read.filledIn((name) => valuesIn([own], name));
  if (read.attributes.size === 0 || holder.teams.length === 0) {
    return { grant, role, pooled: role, partlyUnread: false };
  }
  const all = [holder.attributes, ...holder.teams.map(({ attributes }) => attributes)];
  return {
    grant,
    role,
    pooled: read.filledIn((name) => valuesIn(all, name)),
    partlyUnread: all.includes(undefined),
  };
}

function valuesIn(lists: readonly Attributes[], name: string): Choice {
  const values = lists.flatMap((list) => list?.find(({ key }) => key === name)?.values ?? []);
  return { globs: [...new Set(values)].sort(), open: lists.includes(undefined) };
}
