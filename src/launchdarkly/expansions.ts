/** The parts of a member that LaunchDarkly only sends when asked. Without the first, custom roles have no keys or names. */
export const ALL_EXPANSIONS = ['customRoles', 'roleAttributes'] as const;
export type Expansions = readonly (typeof ALL_EXPANSIONS)[number][];

/** Always in one order, so that equal sets are spelt alike. */
export function bothOf(some: Expansions, others: Expansions): Expansions {
  return ALL_EXPANSIONS.filter((each) => some.includes(each) || others.includes(each));
}
