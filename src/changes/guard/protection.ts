import { emailKey, type Member } from '../../access/member.js';
import type { Identity } from '../../launchdarkly/LaunchDarkly.js';
import type { Policy } from './policy.js';

/** Gives the reason why a member may never be changed, or null. */
export type Protection = (member: Member) => string | null;

export function protectionFor({ protectedMembers }: Policy, { ownMemberId }: Identity): Protection {
  const listed = new Set(protectedMembers.map(emailKey));
  return ({ id, email, access }) => {
    if (access.role === 'owner') return "This is the account's owner, whom LaunchDarkly lets nobody change.";
    if (id === ownMemberId) {
      return 'This is the member whose token Rolecall uses, and a token cannot change its own member.';
    }
    const isListed = listed.size > 0 && (listed.has(id.toLowerCase()) || listed.has(emailKey(email)));
    return isListed ? 'This member is protected by the policy (protectedMembers).' : null;
  };
}
