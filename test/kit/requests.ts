import fc from 'fast-check';
import * as op from '../generated/graphql.js';
import { mail, type MemberSpec, roleId } from './accounts.js';
import type { Client } from './Client.js';
import { fullAccess, grantFrom, GRANTS } from './fullAccess.js';
import * as means from './Replay.js';
import type { World } from './World.js';

/** A mutation, with what it means for the members whom it names. */
interface Kind {
  readonly document;
  readonly variables: (emails: string[], values: means.Access) => object;
  readonly meaning: (values: means.Access) => means.Meaning;
  /** It reaches every member, whoever was picked. */
  readonly everyone?: true;
  /** Its entries may show teams. One that `needs` them is for Enterprise only. */
  readonly teams?: 'needs' | 'takes';
}

const toEach = (emails: string[], access: object) => ({
  members: emails.map((email) => ({ email, ...access })),
});
const atLeastOne = ({ customRoles }: means.Access) => (customRoles.length > 0 ? customRoles : ['editor']);
const someTeam = ({ teams }: means.Access) => (teams.length > 0 ? teams : ['web']);
const own = ({ role, customRoles, roleAttributes }: means.Access) => ({ role, customRoles, roleAttributes });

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
  setAccess: {
    document: op.SetAccessDocument,
    variables: (emails, values) => toEach(emails, own(values)),
    meaning: (values) => means.setAccess(own(values)),
  },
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
  join: {
    document: op.JoinTeamsDocument,
    variables: (emails, values) => ({ emails, teamKeys: someTeam(values) }),
    meaning: (values) => means.joinTeams(someTeam(values)),
    teams: 'needs',
  },
  leave: {
    document: op.LeaveTeamsDocument,
    variables: (emails, values) => ({ emails, teamKeys: someTeam(values) }),
    meaning: (values) => means.leaveTeams(someTeam(values)),
    teams: 'needs',
  },
  setTeams: {
    document: op.SetAccessDocument,
    variables: (emails, { teams }) => toEach(emails, { teams }),
    meaning: ({ teams }) => means.setAccess({ teams }),
    teams: 'needs',
  },
  setAccessAndTeams: {
    document: op.SetAccessDocument,
    variables: (emails, values) => toEach(emails, { ...own(values), teams: values.teams }),
    meaning: means.setAccess,
    teams: 'needs',
  },
  lockOut: {
    document: op.LockOutDocument,
    variables: (emails) => ({ emails }),
    meaning: () => means.lockOut,
    teams: 'takes',
  },
} satisfies Record<string, Kind>;

export interface Request {
  readonly kind: keyof typeof KINDS;
  readonly names: string[];
  readonly values: means.Access;
}

const rowOf = (kind: Request['kind']): Kind => KINDS[kind];

export const reachesEveryone = ({ kind }: Request) => rowOf(kind).everyone === true;

export const concernsTeams = ({ kind }: Request) => rowOf(kind).teams !== undefined;

/** Few values, so that steps often repeat or overrule one another. */
export function anyAccess(roles = means.RANKS, enterprise = true): fc.Arbitrary<means.Access> {
  const values = fc.subarray(['a', 'b']);
  return fc
    .tuple(
      fc.constantFrom(...roles),
      fc.subarray(['auditor', 'editor', 'support'], { maxLength: 2 }),
      values,
      values,
      fc.subarray(enterprise ? ['web', 'web-oncall'] : []),
      fc.subarray(enterprise ? GRANTS : []),
    )
    .map(([role, customRoles, env, project, teams, grants]) => ({
      role,
      customRoles,
      roleAttributes: [
        { key: 'env', values: env },
        { key: 'project', values: project },
      ].filter((attribute) => attribute.values.length > 0),
      teams,
      grants,
    }));
}

export function anyRequest(names: string[], access = anyAccess(), enterprise = true): fc.Arbitrary<Request> {
  const kinds = (Object.keys(KINDS) as Request['kind'][]).filter(
    (kind) => enterprise || rowOf(kind).teams !== 'needs',
  );
  return fc
    .tuple(fc.constantFrom(...kinds), fc.subarray(names, { minLength: 1 }), access)
    .map(([kind, picked, values]) => ({ kind, names: 'everyone' in KINDS[kind] ? names : picked, values }));
}

export const meaningOf = ({ kind, values }: Request) => rowOf(kind).meaning(values);

export async function send(api: Client, { kind, names, values }: Request, options = {}) {
  const { document, variables } = rowOf(kind);
  return (await api.data(document, { ...variables(mail(...names), values), options })).result;
}

export function specOf({ role, customRoles, roleAttributes, teams, grants }: means.Access): MemberSpec {
  return {
    role: role.toLowerCase(),
    customRoleIds: customRoles.map(roleId),
    roleAttributes: Object.fromEntries(roleAttributes.map(({ key, values }) => [key, [...values]])),
    teamKeys: [...teams],
    grants: grants.map(grantFrom),
  };
}

/** Edits a member in LaunchDarkly, behind Rolecall's back. */
export function editOutside(world: World, name: string, parts: Partial<means.Access>) {
  Object.assign(world.member(name), specOf({ ...fullAccess(world, name), ...parts }));
}
