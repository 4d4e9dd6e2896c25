import { keysOf, without } from '../access/lists.js';
import { emailKey } from '../access/member.js';
import type { Policy } from '../changes/model/policy.js';
import type { LaunchDarkly } from '../launchdarkly/LaunchDarkly.js';
import { roleSearch } from '../launchdarkly/RoleCatalogue.js';
import { teamWithKey } from '../launchdarkly/TeamDirectory.js';
import { nullOn } from '../launchdarkly/UpstreamError.js';

/** The names in the policy that fit nothing in the account. Each changes a guard without a sound. */
export async function policyTypos(
  launchDarkly: LaunchDarkly,
  policy: Policy,
  pinnedEmails: readonly string[] = [],
): Promise<string[]> {
  const { protectedMembers } = policy;
  const emails = protectedMembers.filter((name) => name.includes('@'));
  const found = await launchDarkly.members.lookUp(without(protectedMembers, emails), emails);
  const [roles, teams] = [namedIn(policy, 'customRoles'), namedIn(policy, 'teams')];
  // This read also gives the guards the account's spelling of each key.
  const known = roles.length > 0 ? await launchDarkly.knownRoles(keysOf(roles)) : undefined;
  const search = roleSearch(known?.roles ?? []);
  // Where teams cannot be listed, any key may be right.
  const knownTeams = teams.length > 0 ? await nullOn(403, launchDarkly.teams.all()) : null;
  // Where roles cannot be listed, a key that nobody holds may be right, and one in another case is not respelled.
  const isTypo = (key: string): boolean =>
    known?.complete ? search(key).length !== 1 : search(key).some((role) => role.key !== key);
  return [
    ...protectedMembers
      .filter((name) => !found.byId.has(name) && found.withEmail(name).length === 0)
      .filter((name) => !pinnedEmails.includes(emailKey(name)))
      .map((name) => `The policy's protectedMembers lists ${name}, who is not in the account.`),
    ...roles
      .filter(({ key }) => isTypo(key))
      .map(({ place, key }) => `The policy's ${place} lists ${key}, which is not the key of a custom role.`),
    ...teams
      .filter(({ key }) => knownTeams && !teamWithKey(knownTeams, key))
      .map(({ place, key }) => `The policy's ${place} lists ${key}, which is not the key of a team.`),
  ];
}

type Named = { readonly place: string; readonly key: string };

/** Every key of that kind in the policy. */
function namedIn(policy: Policy, kind: 'customRoles' | 'teams'): Named[] {
  const { adminCustomRoles, requireApproval, actors } = policy;
  const at = (place: string, keys: readonly string[] = []): Named[] => keys.map((key) => ({ place, key }));
  const limits = kind === 'teams' ? (['teams', 'manageTeams'] as const) : [kind];
  return [
    ...(kind === 'customRoles' ? at('adminCustomRoles', adminCustomRoles) : []),
    ...at(`requireApproval.${kind}`, requireApproval?.[kind]),
    ...[...actors].flatMap(([name, own]) => limits.flatMap((key) => at(`actors.${name}.${key}`, own[key]))),
  ];
}
