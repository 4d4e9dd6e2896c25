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
}

export const PARTS = ['role', 'customRoles', 'roleAttributes'] as const;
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
  }
}

/** Text that is the same exactly when the part and its value are. */
export function partKey(access: Access, part: Part): string {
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
  return {
    role: target.role ?? base.role,
    customRoles: target.customRoles ?? base.customRoles,
    roleAttributes: target.roleAttributes ?? base.roleAttributes,
  };
}

/** `base`, with the given parts taken from `source`. */
export function withParts(base: Access, source: Access, parts: readonly Part[]): Access {
  const from = (part: Part): Access => (parts.includes(part) ? source : base);
  return {
    role: from('role').role,
    customRoles: from('customRoles').customRoles,
    roleAttributes: from('roleAttributes').roleAttributes,
  };
}

export function describeAccess({ role, customRoles, roleAttributes }: Access): string {
  const custom = customRoles.length > 0 ? `custom roles ${customRoles.join(', ')}` : 'no custom roles';
  const attributes = roleAttributes.map(({ key, values }) => `${key}=${values.join(',')}`).join('; ');
  return `base role ${role} and ${custom}${attributes && ` (attributes ${attributes})`}`;
}

function sameList(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((value, index) => value === b[index]);
}
