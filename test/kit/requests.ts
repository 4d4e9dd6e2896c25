import fc from 'fast-check';
import * as op from '../generated/graphql.js';
import { mail, type MemberSpec, roleId } from './accounts.js';
import type { Client } from './Client.js';
import * as means from './Replay.js';
import type { World } from './World.js';

/** A mutation, with what it means for the members whom it names. */
interface Kind {
  readonly document;
  readonly variables: (emails: string[], values: means.Access) => object;
  readonly meaning: (values: means.Access) => means.Meaning;
  /** It reaches every member, whoever was picked. */
  readonly everyone?: true;
}

const toEach = (emails: string[], access: object) => ({
  members: emails.map((email) => ({ email, ...access })),
});
const atLeastOne = ({ customRoles }: means.Access) => (customRoles.length > 0 ? customRoles : ['editor']);

/** A new mutation joins the timeline and fault tests by a row here. */
const KINDS = {
  setRole: {
    document: op.ReplaceRolesDocument,
    variables: (emails, { role }) => ({ emails, role }),
    meaning: ({ role }) => means.setRole(role),
  },
  setEveryonesRole: {
    document: op.ReplaceAllRolesDocument,
    variables: (_emails, { role }) => ({ filter: { everyone: true }, role }),
    meaning: ({ role }) => means.setRole(role),
    everyone: true,
  },
  add: {
    document: op.AddRolesDocument,
    variables: (emails, values) => ({ emails, customRoles: atLeastOne(values) }),
    meaning: (values) => means.addRoles(atLeastOne(values)),
  },
  remove: {
    document: op.RemoveRolesDocument,
    variables: (emails, values) => ({ emails, customRoles: atLeastOne(values) }),
    meaning: (values) => means.removeRoles(atLeastOne(values)),
  },
  setList: {
    document: op.ReplaceCustomRolesDocument,
    variables: (emails, { customRoles }) => ({ emails, customRoles }),
    meaning: ({ customRoles }) => means.replaceRoles(customRoles),
  },
  setListByFilter: {
    document: op.ReplaceAllCustomRolesDocument,
    variables: (emails, { customRoles }) => ({ filter: { include: { emails } }, customRoles }),
    meaning: ({ customRoles }) => means.replaceRoles(customRoles),
  },
  setAttributes: {
    document: op.ReplaceAttributesDocument,
    variables: (emails, { roleAttributes }) => ({ emails, roleAttributes }),
    meaning: ({ roleAttributes }) => means.replaceAttributes(roleAttributes),
  },
  setAccess: { document: op.SetAccessDocument, variables: toEach, meaning: means.setAccess },
  setRoleAlone: {
    document: op.SetAccessDocument,
    variables: (emails, { role }) => toEach(emails, { role }),
    meaning: ({ role }) => means.setAccess({ role }),
  },
  import: {
    document: op.ImportDocument,
    variables: (emails, { role, customRoles }) => ({
      text: [
        'Email,Role,Custom roles',
        ...emails.map((email) => `${email},${role},${customRoles.join(';') || 'none'}`),
      ].join('\n'),
    }),
    meaning: ({ role, customRoles }) => means.setAccess({ role, customRoles }),
  },
} satisfies Record<string, Kind>;

export interface Request {
  readonly kind: keyof typeof KINDS;
  readonly names: string[];
  readonly values: means.Access;
}

/** Few values, so that steps often repeat or overrule one another. */
export function anyAccess(roles = means.RANKS): fc.Arbitrary<means.Access> {
  const values = fc.subarray(['a', 'b']);
  return fc
    .tuple(
      fc.constantFrom(...roles),
      fc.subarray(['auditor', 'editor', 'support'], { maxLength: 2 }),
      values,
      values,
    )
    .map(([role, customRoles, env, project]) => ({
      role,
      customRoles,
      roleAttributes: [
        { key: 'env', values: env },
        { key: 'project', values: project },
      ].filter((attribute) => attribute.values.length > 0),
    }));
}

export function anyRequest(names: string[], access = anyAccess()): fc.Arbitrary<Request> {
  return fc
    .tuple(
      fc.constantFrom(...(Object.keys(KINDS) as Request['kind'][])),
      fc.subarray(names, { minLength: 1 }),
      access,
    )
    .map(([kind, picked, values]) => ({ kind, names: 'everyone' in KINDS[kind] ? names : picked, values }));
}

export const meaningOf = ({ kind, values }: Request) => KINDS[kind].meaning(values);

export async function send(api: Client, { kind, names, values }: Request, options = {}) {
  const { document, variables }: Kind = KINDS[kind];
  return (await api.data(document, { ...variables(mail(...names), values), options })).result;
}

export function specOf({ role, customRoles, roleAttributes }: means.Access): MemberSpec {
  return {
    role: role.toLowerCase(),
    customRoleIds: customRoles.map(roleId),
    roleAttributes: Object.fromEntries(roleAttributes.map(({ key, values }) => [key, [...values]])),
  };
}

/** Edits a member in LaunchDarkly, behind Rolecall's back. */
export function editOutside(world: World, name: string, parts: Partial<means.Access>) {
  Object.assign(world.member(name), specOf({ ...world.access(name), ...parts }));
}
