import { Field, InputType, ObjectType } from 'type-graphql';
import { type Access, BASE_ROLES, type Part, TEAM_PARTS } from '../../access/access.js';
import { maintainedTeams } from '../../access/grants.js';
import { describedEnum, optional, output, required } from './describe.js';

const ASSIGNABLE = {
  NO_ACCESS: 'Can do nothing, except through a team.',
  READER: 'Can see everything and change nothing.',
  WRITER: 'Can change flags and other resources, but not members or billing.',
  ADMIN: 'Can do everything but what is reserved for the owner.',
};

const lowerCase = (value: string): string => value.toLowerCase();

export const BaseRoleEnum = describedEnum(
  'BaseRole',
  'A base role that can be assigned.',
  ASSIGNABLE,
  lowerCase,
);

export const MemberRoleEnum = describedEnum(
  'MemberRole',
  'A base role that a member can hold.',
  {
    ...ASSIGNABLE,
    OWNER: "The account's owner, who cannot be changed.",
    OTHER: 'A role that this version of Rolecall does not know.',
  },
  lowerCase,
);

const KNOWN_ROLES = new Set<string>([...BASE_ROLES, 'owner']);

export function memberRole({ role }: Access): string {
  return KNOWN_ROLES.has(role) ? role : 'other';
}

@ObjectType(
  'RoleAttribute',
  output('A value that scopes custom roles, such as the projects that they apply to.'),
)
@InputType('RoleAttributeInput', required('A role attribute to set. A key with no values is left out.'))
export class RoleAttributeType {
  @Field(() => String, required("The attribute's name, as the roles' policies spell it."))
  key!: string;

  @Field(() => [String], required('Its values. They may hold wildcards, such as team-*.'))
  values!: readonly string[];
}

@ObjectType('Access', output('What a member holds.'))
export class AccessType {
  @Field(
    () => MemberRoleEnum,
    required('The base role. It is only in force while there are no custom roles.'),
  )
  role!: string;

  @Field(() => [String], required('The keys of the custom roles, sorted.'))
  customRoles!: readonly string[];

  @Field(() => [RoleAttributeType], required('The role attributes, sorted by key.'))
  roleAttributes!: readonly RoleAttributeType[];

  @Field(
    () => [String],
    optional('The keys of their teams, sorted. Null on an entry that does not concern teams.'),
  )
  teams!: readonly string[] | null;

  @Field(() => [String], optional('The keys of the teams that they have rights over. Null when teams is.'))
  maintains!: readonly string[] | null;
}

/** `parts` are those that the entry is about. */
export function accessView(access: Access, parts: readonly Part[]): AccessType {
  const inTeams = TEAM_PARTS.some((part) => parts.includes(part));
  return {
    role: memberRole(access),
    customRoles: access.customRoles,
    roleAttributes: access.roleAttributes,
    teams: (inTeams && access.teams) || null,
    maintains: inTeams && access.grants ? maintainedTeams(access.grants) : null,
  };
}
