import type { LastSeenMatch, MemberMatch } from '../generated/graphql.js';
import { BASE_ROLES } from '../ui/format.js';
import type { Search } from './planChange.js';

export const CUSTOM_PREFIX = 'custom:';

/** The filters in the address. A blank one is left out, since a write refuses it. */
export function searchOf(params: URLSearchParams): Search {
  const query = params.get('q')?.trim();
  const role = params.get('role');
  const baseRole = BASE_ROLES.find((each) => each === role);
  const teamKey = params.get('team');
  const lastSeen = lastSeenOf(params.get('inactive') ?? '');
  const match: MemberMatch = {
    ...(query && { query }),
    ...(role && (baseRole ? { roles: [baseRole] } : { customRoles: [role.replace(CUSTOM_PREFIX, '')] })),
    ...(teamKey && { teamKey }),
    ...(lastSeen && { lastSeen }),
    ...(lastSeen?.before && !params.has('joiners') && { createdBefore: lastSeen.before }),
  };
  const notTeam = params.get('notTeam');
  return {
    match: Object.keys(match).length > 0 ? match : undefined,
    exclude: notTeam ? { teamKey: notTeam } : undefined,
  };
}

function lastSeenOf(inactive: string): LastSeenMatch | undefined {
  if (inactive === 'never') return { never: true };
  const days = /^(\d{1,4})d$/.exec(inactive)?.[1];
  if (!days) return undefined;
  // A date alone, so that the list and the change that follows it use the same instant.
  return { before: new Date(Date.now() - Number(days) * 86_400_000).toISOString().slice(0, 10) };
}
