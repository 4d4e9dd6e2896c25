import { maintainedTeams } from './grants.js';

export const BASE_ROLES = ['no_access', 'reader', 'writer', 'admin'] as const;
export type BaseRole = (typeof BASE_ROLES)[number];

/** Orders base roles by what they allow. One that this version does not know is taken to allow the most. */
export function rankOf(role: string): number {
  const rank = BASE_ROLES.findIndex((each) => each === role);
  return rank === -1 ? BASE_ROLES.length : rank;
}

export interface RoleAttribute {
  readonly key: string;
  readonly values: readonly string[];
}

/** What a change can set on a member. Every list is sorted and free of repeats, so equal access looks equal. */
export interface Access {
  /** As LaunchDarkly spells it, so that a role this version does not know can still be put back. */
  readonly role: string;
  /** Keys. */
  readonly customRoles: readonly string[];
  readonly roleAttributes: readonly RoleAttribute[];
  /** Team keys. This and `grants` are there together, and only where teams are of concern. */
  readonly teams?: readonly string[];
  /** Rights over teams, as `grantItem` writes them. */
  readonly grants?: readonly string[];
}

/** The parts that a patch of the member sets. */
export const OWN_PARTS = ['role', 'customRoles', 'roleAttributes'] as const;
export type OwnPart = (typeof OWN_PARTS)[number];
/** The parts that patches of teams set. */
export const TEAM_PARTS = ['teams', 'grants'] as const;
export const PARTS = [...OWN_PARTS, ...TEAM_PARTS] as const;
export type Part = (typeof PARTS)[number];

export function sortedSet(values: readonly string[]): string[] {
  return values.length < 2 ? values.slice() : [...new Set(values)].sort();
}

/** A key with no values scopes nothing, so it counts as absent. */
export function normalAttributes(attributes: readonly RoleAttribute[]): RoleAttribute[] {
  return attributes
    .filter(({ values }) => values.length > 0)
    .map(({ key, values }) => ({ key, values: sortedSet(values) }))
    .toSorted((a, b) => (a.key < b.key ? -1 : 1));
}

export function samePart(a: Access, b: Access, part: Part): boolean {
  switch (part) {
    case 'role':
      return a.role === b.role;
    case 'customRoles':
      return sameList(a.customRoles, b.customRoles);
    case 'roleAttributes':
      return (
        a.roleAttributes.length === b.roleAttributes.length &&
        a.roleAttributes.every(({ key, values }, index) => {
          const other = b.roleAttributes[index];
          return other?.key === key && sameList(values, other.values);
        })
      );
    case 'teams':
    case 'grants': {
      // Access that says nothing about teams differs from none.
      const [ours, theirs] = [a[part], b[part]];
      return !ours || !theirs || sameList(ours, theirs);
    }
  }
}

/** Text that is the same exactly when the part and its value are. */
export function partKey(access: Access, part: OwnPart): string {
  const value = access[part];
  return `${part} ${typeof value === 'string' ? value : value.length === 0 ? '' : JSON.stringify(value)}`;
}

export function sameAccess(a: Access, b: Access, parts: readonly Part[] = PARTS): boolean {
  return parts.every((part) => samePart(a, b, part));
}

export function differingParts(a: Access, b: Access): Part[] {
  return PARTS.filter((part) => !samePart(a, b, part));
}

/** `base`, with the parts that `target` gives. */
export function withTarget(base: Access, target: Partial<Access>): Access {
  return withParts(base, target, PARTS);
}

/** `base`, with the given parts taken from `source` where it has them. */
export function withParts(base: Access, source: Partial<Access>, parts: readonly Part[]): Access {
  const taken = parts.flatMap((part) => (source[part] === undefined ? [] : [[part, source[part]]]));
  return { ...base, ...Object.fromEntries(taken) };
}

export function describeAccess({ role, customRoles, roleAttributes, teams, grants = [] }: Access): string {
  const custom = customRoles.length > 0 ? `custom roles ${customRoles.join(', ')}` : 'no custom roles';
  const attributes = roleAttributes.map(({ key, values }) => `${key}=${values.join(',')}`).join('; ');
  const own = `base role ${role} and ${custom}${attributes && ` (attributes ${attributes})`}`;
  if (!teams) return own;
  const maintains = grants.length > 0 ? `, maintaining ${maintainedTeams(grants).join(', ')}` : '';
  return `${own}, in ${teams.length > 0 ? `the teams ${teams.join(', ')}` : 'no team'}${maintains}`;
}

export function sameList(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((value, index) => value === b[index]);
}
