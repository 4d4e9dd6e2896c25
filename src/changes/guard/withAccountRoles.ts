import { keysOf } from '../../access/lists.js';
import { remember } from '../../common/remember.js';
import { type RoleCatalogue, roleSearch } from '../../launchdarkly/RoleCatalogue.js';
import type { ListedRole } from '../../launchdarkly/wire.js';
import { handsOutAccess } from '../../permissions/handsOutAccess.js';
import { policiesOf } from '../impact/readPolicies.js';
import type { Policy } from '../model/policy.js';

/** The policy as the latest list of roles makes it: with its keys spelled as they are there, and the roles that can hand out access. */
export function withAccountRoles(policy: Policy, catalogue: RoleCatalogue): Policy {
  const made = new WeakMap<readonly ListedRole[], Policy>();
  const current = (): Policy => remember(made, catalogue.latest, () => withRoles(policy, catalogue.latest));
  return new Proxy(current(), { get: (_first, key: keyof Policy) => current()[key] });
}

function withRoles(policy: Policy, roles: readonly ListedRole[]): Policy {
  const { adminCustomRoles, actors, requireApproval } = policy;
  const search = roleSearch(roles);
  const keyOf = (name: string): string => {
    const [role, another] = search(name);
    return role && !another ? role.key : name;
  };
  const respelled = <Rule extends { customRoles?: readonly string[] }>(rule: Rule): Rule =>
    rule.customRoles ? { ...rule, customRoles: rule.customRoles.map(keyOf) } : rule;
  return {
    ...policy,
    adminCustomRoles: adminCustomRoles.map(keyOf),
    powerfulRoles: keysOf(roles.filter((role) => handsOutAccess(role.policy))),
    requireApproval: requireApproval && respelled(requireApproval),
    rolePolicies: policiesOf(roles),
    actors: new Map(Array.from(actors, ([name, limits]) => [name, respelled(limits)])),
  };
}
