import type { BaseRole, MemberRole, RoleAttribute } from '../generated/graphql.js';

export const BASE_ROLES: BaseRole[] = ['NO_ACCESS', 'READER', 'WRITER', 'ADMIN'];

export const ROLE_NAMES: Record<MemberRole, string> = {
  NO_ACCESS: 'No access',
  READER: 'Reader',
  WRITER: 'Writer',
  ADMIN: 'Admin',
  OWNER: 'Owner',
  OTHER: 'Other',
};

export function number(count: number): string {
  return count.toLocaleString('en');
}

export function memberCount(count: number): string {
  return `${number(count)} ${count === 1 ? 'member' : 'members'}`;
}

export function attributeText({ key, values }: RoleAttribute): string {
  return `${key}: ${values.join(', ')}`;
}

export function lastActive(instant: string | null | undefined): string {
  return instant ? new Date(instant).toLocaleDateString(undefined, { dateStyle: 'medium' }) : 'No record';
}

export function moment(instant: string): string {
  return new Date(instant).toLocaleString(undefined, {
    year: 'numeric',
    month: 'short',
    day: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
    timeZoneName: 'short',
  });
}

export function timeOfDay(instant: string): string {
  return new Date(instant).toLocaleTimeString(undefined, { timeStyle: 'long' });
}

/** Custom roles take the place of the base role, except the owner's. */
export function isMasked({ role, customRoles }: { role: string; customRoles: readonly unknown[] }): boolean {
  return customRoles.length > 0 && role !== 'OWNER';
}
