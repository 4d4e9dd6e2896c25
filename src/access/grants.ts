/** A member's right over a team. Any of them may let the member join it, so each counts as maintaining it. */
export interface Grant {
  readonly team: string;
  /** The name of a set of actions, such as maintainTeam, or the actions themselves. */
  readonly allows: string | readonly string[];
}

/** Text that is the same exactly when the grants are, so that they can be items of a list like any other. */
export function grantItem({ team, allows }: Grant): string {
  return JSON.stringify([team, typeof allows === 'string' ? allows : allows.toSorted()]);
}

export function grantOf(item: string): Grant {
  const [team, allows]: [string, Grant['allows']] = JSON.parse(item);
  return { team, allows };
}

/** Sorted keys. */
export function maintainedTeams(grants: readonly string[]): string[] {
  return [...new Set(grants.map((item) => grantOf(item).team))].toSorted();
}
