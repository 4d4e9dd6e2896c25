import { Field, InputType, ObjectType } from 'type-graphql';
import { type Access, BASE_ROLES } from '../../access/access.js';
import { describedEnum, output, required } from './describe.js';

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

@ObjectType('Access', output('What a member holds directly, leaving teams aside.'))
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
}

export function accessView(access: Access | null): AccessType | null {
  return access && { ...access, role: memberRole(access) };
}
