import type { CustomRole } from '../../access/member.js';
import { type RoleCatalogue, roleSearch } from '../../launchdarkly/RoleCatalogue.js';
import type { Policy } from './policy.js';

type RoleLists = Pick<Policy, 'adminCustomRoles' | 'actors'>;

/** The policy, with its role keys spelled as in the latest list of roles, so that guards can compare them exactly. */
export function withAccountRoleKeys(policy: Policy, catalogue: RoleCatalogue): Policy {
  let roles: readonly CustomRole[] | undefined;
  let lists: RoleLists = policy;
  const current = (): RoleLists => {
    if (roles !== catalogue.latest) {
      roles = catalogue.latest;
      lists = respelled(policy, roles);
    }
    return lists;
  };
  return {
    ...policy,
    get adminCustomRoles() {
      return current().adminCustomRoles;
    },
    get actors() {
      return current().actors;
    },
  };
}

function respelled({ adminCustomRoles, actors }: Policy, roles: readonly CustomRole[]): RoleLists {
  const search = roleSearch(roles);
  const keyOf = (name: string): string => {
    const [role, another] = search(name);
    return role && !another ? role.key : name;
  };
  return {
    adminCustomRoles: adminCustomRoles.map(keyOf),
    actors: new Map(
      Array.from(actors, ([name, limits]) => [
        name,
        limits.customRoles ? { ...limits, customRoles: limits.customRoles.map(keyOf) } : limits,
      ]),
    ),
  };
}
