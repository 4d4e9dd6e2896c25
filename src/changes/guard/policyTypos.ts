import { emailKey } from '../../access/member.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import { roleSearch } from '../../launchdarkly/RoleCatalogue.js';
import type { Policy } from './policy.js';

/** The names in the policy that fit nothing in the account. Each switches a guard off without a sound. */
export async function policyTypos(
  launchDarkly: LaunchDarkly,
  { protectedMembers, adminCustomRoles, actors }: Policy,
  pinnedEmails: readonly string[] = [],
): Promise<string[]> {
  const found = await launchDarkly.members.lookUp(
    protectedMembers.filter((name) => !name.includes('@')),
    protectedMembers.filter((name) => name.includes('@')),
  );
  // This read also gives the guards the account's spelling of each key.
  const keys = [...adminCustomRoles, ...[...actors.values()].flatMap(({ customRoles = [] }) => customRoles)];
  const known = keys.length > 0 ? await launchDarkly.knownRoles(keys) : undefined;
  const search = roleSearch(known?.roles ?? []);
  // Where roles cannot be listed, a key that nobody holds may be right, and one in another case is not respelled.
  const isTypo = (key: string): boolean =>
    known?.complete ? search(key).length !== 1 : search(key).some((role) => role.key !== key);
  return [
    ...protectedMembers
      .filter((name) => !found.byId.has(name) && found.withEmail(name).length === 0)
      .filter((name) => !pinnedEmails.includes(emailKey(name)))
      .map((name) => `The policy's protectedMembers lists ${name}, who is not in the account.`),
    ...adminCustomRoles
      .filter(isTypo)
      .map((key) => `The policy's adminCustomRoles lists ${key}, which is not the key of a custom role.`),
  ];
}
