import { Field, ID, ObjectType } from 'type-graphql';
import { displayName, type Member } from '../../access/member.js';
import type { Page } from '../../common/page.js';
import { memberRole, MemberRoleEnum, RoleAttributeType } from './access.js';
import { describedEnum, optional, output, required } from './describe.js';
import { pageType } from './paging.js';
import { DateTime } from './scalars.js';

@ObjectType('CustomRole', output('A role that the account has defined, or one of the presets.'))
export class CustomRoleType {
  @Field(() => ID, required("LaunchDarkly's ID for the role."))
  id!: string;

  @Field(() => String, required('The key, by which mutations name the role.'))
  key!: string;

  @Field(() => String, required('The name that people see.'))
  name!: string;
}

@ObjectType('Team', output("A group of members. Its roles add to each member's own."))
export class TeamType {
  @Field(() => String, required('The key, by which filters name the team.'))
  key!: string;

  @Field(() => String, required('The name that people see.'))
  name!: string;
}

const RoleSource = describedEnum('RoleSource', 'How a member comes to have a role.', {
  BASE_ROLE: "It is the member's base role.",
  CUSTOM_ROLE: 'It is assigned to the member directly.',
  TEAM: "It is assigned to one of the member's teams.",
});

@ObjectType('RoleGrant', output('One role that is in force for a member.'))
export class RoleGrantType {
  @Field(
    () => String,
    required("A custom role's key, or a base role as LaunchDarkly spells it, such as no_access."),
  )
  key!: string;

  @Field(() => RoleSource, required('Where the role comes from.'))
  source!: string;

  @Field(() => TeamType, optional('The team that gives it, when the source is TEAM.'))
  team!: TeamType | null;
}

@ObjectType('Member', output('A person in the LaunchDarkly account, as they are now.'))
export class MemberType {
  @Field(() => ID, required("LaunchDarkly's ID for the member."))
  id!: string;

  @Field(() => String, required('The address that they sign in with.'))
  email!: string;

  @Field(() => String, optional('Their first name, if they gave one.'))
  firstName!: string | null;

  @Field(() => String, optional('Their last name, if they gave one.'))
  lastName!: string | null;

  @Field(() => String, required('Their name, or their email if they gave none.'))
  displayName!: string;

  @Field(
    () => MemberRoleEnum,
    required('The base role. It is only in force while they have no custom roles.'),
  )
  role!: string;

  @Field(() => [CustomRoleType], required('The custom roles assigned to them directly, sorted by key.'))
  customRoles!: readonly CustomRoleType[];

  @Field(() => [RoleAttributeType], required('The values that scope their custom roles, sorted by key.'))
  roleAttributes!: readonly RoleAttributeType[];

  @Field(() => [TeamType], required('The teams that they belong to.'))
  teams!: readonly TeamType[];

  @Field(
    () => DateTime,
    optional('When they were last active. Null if never, or if LaunchDarkly has no record.'),
  )
  lastSeenAt!: number | null;

  @Field(() => DateTime, optional('When they were added to the account.'))
  createdAt!: number | null;

  @Field(() => Boolean, required('Whether they have yet to accept their invitation.'))
  pendingInvite!: boolean;

  @Field(() => Boolean, required('Whether they have verified their email.'))
  verified!: boolean;

  @Field(() => Boolean, required('Whether they use multi-factor authentication.'))
  mfaEnabled!: boolean;
}

export const MemberPage = pageType('MemberPage', 'members', MemberType);
export const CustomRolePage = pageType('CustomRolePage', 'custom roles', CustomRoleType);
export const TeamPage = pageType('TeamPage', 'teams', TeamType);

export type MemberView = Member & MemberType;

/** Field by field, since spreading the member was a fifth of the cost of a list query. */
export function memberView(member: Member): MemberView {
  const { access } = member;
  return {
    id: member.id,
    email: member.email,
    firstName: member.firstName,
    lastName: member.lastName,
    displayName: displayName(member),
    access,
    role: memberRole(access),
    customRoles: member.customRoles,
    roleAttributes: access.roleAttributes,
    teams: member.teams,
    grants: member.grants,
    lastSeenAt: member.lastSeenAt,
    createdAt: member.createdAt,
    pendingInvite: member.pendingInvite,
    verified: member.verified,
    mfaEnabled: member.mfaEnabled,
  };
}

export function memberPageView(page: Page<Member>, readAt: number): Page<MemberView> & { readAt: number } {
  const nodes = page.nodes.map(memberView);
  page.release?.();
  return { ...page, readAt, nodes, release: () => void nodes.splice(0) };
}
