import type { SandboxAccount, SandboxMember } from '../../src/sandbox/index.js';
import { accessIn } from './accounts.js';

/** The schema's MemberMatch, worked out on the sandbox's own state: one answer for each condition. */
export function conditionsMet(account: SandboxAccount, member: SandboxMember, match): boolean[] {
  const { query, roles, customRoles, teamKey, lastSeen, emails } = match ?? {};
  const access = accessIn(account, member);
  const name = [member.firstName, member.lastName].filter(Boolean).join(' ');
  return [
    query && [member.email, name].some((text) => text.toLowerCase().includes(query.toLowerCase())),
    (roles || customRoles) &&
      Boolean(
        roles?.includes(access.role.replace('OWNER', 'ADMIN')) ||
        customRoles?.some((key) => access.customRoles.includes(key)),
      ),
    teamKey && member.teamKeys.some((key) => key.toLowerCase() === teamKey.toLowerCase()),
    lastSeen &&
      (lastSeen.before
        ? typeof member.lastSeen !== 'number' || member.lastSeen < Date.parse(lastSeen.before)
        : member.lastSeen === Object.keys(lastSeen)[0]),
    emails?.some((email) => email.toLowerCase() === member.email.toLowerCase()),
  ].filter((answer) => answer !== undefined);
}
