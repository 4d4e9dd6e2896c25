import { type Access, sortedSet } from '../access/access.js';
import { grantItem } from '../access/grants.js';
import type { CustomRole, Member, MemberTeam } from '../access/member.js';
import { NONE } from '../common/NONE.js';
import { type JsonObject, objectsOf, readAttributeMap, requiredText, textOf, textsOf } from './wire.js';

export type FindRoles = (references: readonly string[]) => Promise<ReadonlyMap<string, CustomRole>>;

/** What many members of a page have in common is one object. Plain access is a base role and nothing more. */
interface Shared {
  readonly teams: Map<string, MemberTeam>;
  readonly plainAccess: Map<string, Access>;
}

/** Members hold custom roles by ID. Their keys come with the page where it has them, else from `findRoles`. */
export async function readMembers(items: readonly JsonObject[], findRoles: FindRoles): Promise<Member[]> {
  const roles = new Map<string, CustomRole>();
  const held = new Set<string>();
  for (const item of items) {
    for (const reference of textsOf(item.customRoles)) held.add(reference);
    for (const info of objectsOf(item.customRolesInfo)) {
      const [id, key] = [textOf(info._id), textOf(info.key)];
      if (id === null || key === null || roles.has(id)) continue;
      const role = { id, key, name: textOf(info.name) ?? key };
      roles.set(id, role).set(key, role);
    }
  }
  const unnamed = [...held].filter((reference) => !roles.has(reference));
  if (unnamed.length > 0) {
    for (const [reference, role] of await findRoles(unnamed)) roles.set(reference, role);
  }
  const shared: Shared = { teams: new Map(), plainAccess: new Map() };
  return items.map((item) => readMember(item, roles, shared));
}

/** A role that nothing describes still counts, under the name by which it is held. */
export function unnamedRole(reference: string): CustomRole {
  return { id: reference, key: reference, name: reference, description: null };
}

function readMember(
  json: JsonObject,
  roles: ReadonlyMap<string, CustomRole>,
  { teams, plainAccess }: Shared,
): Member {
  const held = mapped(
    textsOf(json.customRoles),
    (reference) => roles.get(reference) ?? unnamedRole(reference),
  );
  const customRoles =
    held.length > 1 ? [...new Set(held)].toSorted((a, b) => (a.key < b.key ? -1 : 1)) : held;
  return {
    id: requiredText(json, '_id', 'a member'),
    email: textOf(json.email) ?? '',
    firstName: textOf(json.firstName),
    lastName: textOf(json.lastName),
    access: readAccess(json, customRoles, plainAccess),
    customRoles,
    teams: mapped(objectsOf(json.teams), (team) => sharedTeam(team, teams)),
    grants: readGrants(objectsOf(json.permissionGrants)),
    lastSeenAt: timeOf(json._lastSeen),
    createdAt: timeOf(json.creationDate),
    pendingInvite: json._pendingInvite === true,
    verified: json._verified === true,
    mfaEnabled: json.mfa === 'enabled',
  };
}

function readAccess(json: JsonObject, held: readonly CustomRole[], plain: Map<string, Access>): Access {
  const role = requiredText(json, 'role', 'a member');
  const roleAttributes = readAttributeMap(json.roleAttributes);
  if (held.length + roleAttributes.length > 0) {
    return { role, customRoles: mapped(held, ({ key }) => key), roleAttributes };
  }
  let access = plain.get(role);
  if (!access) plain.set(role, (access = { role, customRoles: NONE, roleAttributes: NONE }));
  return access;
}

function readGrants(grants: readonly JsonObject[]): readonly string[] {
  if (grants.length === 0) return NONE;
  return sortedSet(
    grants.flatMap(({ resource, actionSet, actions }) => {
      const team = /^team\/(.+)$/.exec(textOf(resource) ?? '')?.[1];
      const allows = textOf(actionSet) ?? textsOf(actions);
      return team === undefined || allows.length === 0 ? [] : grantItem({ team, allows });
    }),
  );
}

function sharedTeam(json: JsonObject, teams: Map<string, MemberTeam>): MemberTeam {
  const key = requiredText(json, 'key', "a member's team");
  let team = teams.get(key);
  if (!team) {
    team = { key, name: textOf(json.name) ?? key, customRoleKeys: sortedSet(textsOf(json.customRoleKeys)) };
    teams.set(key, team);
  }
  return team;
}

function mapped<Item, Result>(items: readonly Item[], each: (item: Item) => Result): readonly Result[] {
  return items.length === 0 ? NONE : items.map(each);
}

function timeOf(value: unknown): number | null {
  const time = Number(value);
  return time > 0 && time < 8.64e15 ? time : null;
}
