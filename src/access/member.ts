import { NONE } from '../common/NONE.js';
import { visible } from '../common/typedText.js';
import { type Access, sortedSet } from './access.js';

export interface CustomRole {
  readonly id: string;
  readonly key: string;
  readonly name: string;
  /** Undefined when the role was seen on a member, where LaunchDarkly leaves the description out. */
  readonly description?: string | null;
}

/** A field is undefined when the route that gave the team does not carry it. */
export interface Team {
  readonly key: string;
  readonly name: string;
  readonly description?: string | null;
  readonly customRoleKeys?: readonly string[];
  /** An identity provider owns its members. */
  readonly idpSynced?: boolean;
}

export interface MemberTeam extends Team {
  readonly customRoleKeys: readonly string[];
}

export interface Member {
  readonly id: string;
  readonly email: string;
  readonly firstName: string | null;
  readonly lastName: string | null;
  /** Without teams, which `fullAccess` adds. */
  readonly access: Access;
  /** The roles behind `access.customRoles`, in the same order. */
  readonly customRoles: readonly CustomRole[];
  readonly teams: readonly MemberTeam[];
  /** Rights over teams, sorted, as `grantItem` writes them. */
  readonly grants: readonly string[];
  readonly lastSeenAt: number | null;
  readonly createdAt: number | null;
  readonly pendingInvite: boolean;
  readonly verified: boolean;
  readonly mfaEnabled: boolean;
}

/** It keeps working whatever becomes of the member who made it. */
export interface ServiceToken {
  readonly name: string;
  readonly memberId: string;
}

export function displayName({ firstName, lastName, email }: Member): string {
  return (firstName && lastName ? `${firstName} ${lastName}` : (firstName ?? lastName)) ?? email;
}

/** For comparing names and addresses in any letter case or Unicode form. */
export function folded(text: string): string {
  return (/^[!-~]*$/.test(text) ? text : visible(text).normalize()).toLowerCase();
}

export function emailKey(email: string): string {
  return folded(email);
}

export function fullAccess({ access, teams, grants }: Member): Access {
  return { ...access, teams: sortedSet(teams.map(({ key }) => key)), grants };
}

/** The member's access, with teams if the other has them. */
export function accessLike(member: Member, other: Access): Access {
  return other.teams ? fullAccess(member) : member.access;
}

export function teamRoles({ teams }: Member): readonly string[] {
  if (teams.length > 1) return sortedSet(teams.flatMap((team) => team.customRoleKeys));
  return teams[0]?.customRoleKeys ?? NONE;
}
