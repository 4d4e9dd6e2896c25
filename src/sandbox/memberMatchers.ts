import { z } from 'zod';
import type { RouteContext } from './RouteContext.js';
import type { SandboxMember } from './SandboxAccount.js';
import type { Switches } from './Switches.js';

export type Matcher = (member: SandboxMember) => boolean;

export const lastSeenFilter = z.union([
  z.strictObject({ never: z.literal(true) }),
  z.strictObject({ noData: z.literal(true) }),
  z.strictObject({ before: z.int() }),
]);

/** The tests that list filters use to include members, and `replaceAll*` uses to exclude them. */
export const memberMatchers = {
  query(text: string): Matcher {
    const wanted = text.toLowerCase();
    return ({ email, firstName = '', lastName = '' }) =>
      email.toLowerCase().includes(wanted) || `${firstName} ${lastName}`.toLowerCase().includes(wanted);
  },

  roles(list: string, { account, switches }: RouteContext): Matcher {
    const names = new Set(list.split('|'));
    const ids = new Set(
      account.roles.filter(({ id, key }) => names.has(key) || names.has(id)).map(({ id }) => id),
    );
    if (names.has('admin')) names.add('owner');
    return ({ role, customRoleIds }) =>
      (names.has(role) && (switches.roleFilterMatchesMasked || customRoleIds.length === 0)) ||
      customRoleIds.some((id) => ids.has(id));
  },

  emails(list: string, { switches }: RouteContext): Matcher {
    const matches = textMatcher(list.split('|'), switches);
    return ({ email }) => matches(email);
  },

  team(key: string, { switches }: RouteContext): Matcher {
    const matches = textMatcher([key], switches);
    return ({ teamKeys }) => teamKeys.some(matches);
  },

  lastSeen(filter: z.infer<typeof lastSeenFilter>, { switches }: RouteContext): Matcher {
    if ('never' in filter) return ({ lastSeen }) => lastSeen === 'never';
    if ('noData' in filter) return ({ lastSeen }) => lastSeen === 'noData';
    return ({ lastSeen }) =>
      typeof lastSeen === 'number' ? lastSeen < filter.before : switches.beforeMatchesNeverSeen;
  },
};

function textMatcher(values: string[], switches: Switches): (text: string) => boolean {
  const fold = (text: string): string => (switches.textFiltersIgnoreCase ? text.toLowerCase() : text);
  const wanted = values.map(fold);
  if (switches.textFilters === 'exact') {
    const exact = new Set(wanted);
    return (text) => exact.has(fold(text));
  }
  return (text) => {
    const folded = fold(text);
    return wanted.some((value) => folded.includes(value));
  };
}
