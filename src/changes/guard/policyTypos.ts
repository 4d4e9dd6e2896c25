import { emailKey } from '../../access/member.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import type { Policy } from './policy.js';

/** The names in the policy that fit nothing in the account. Each switches a guard off without a sound. */
export async function policyTypos(
  launchDarkly: LaunchDarkly,
  { protectedMembers, adminCustomRoles }: Policy,
  pinnedEmails: readonly string[] = [],
): Promise<string[]> {
  const found = await launchDarkly.members.lookUp(
    protectedMembers.filter((name) => !name.includes('@')),
    protectedMembers.filter((name) => name.includes('@')),
  );
  const known = adminCustomRoles.length > 0 ? await launchDarkly.knownRoles(adminCustomRoles) : undefined;
  return [
    ...protectedMembers
      .filter((name) => !found.byId.has(name) && found.withEmail(name).length === 0)
      .filter((name) => !pinnedEmails.includes(emailKey(name)))
      .map((name) => `The policy's protectedMembers lists ${name}, who is not in the account.`),
    ...adminCustomRoles
      .filter((key) => known?.complete && !known.roles.some((role) => role.key === key))
      .map((key) => `The policy's adminCustomRoles lists ${key}, which is not the key of a custom role.`),
  ];
}
