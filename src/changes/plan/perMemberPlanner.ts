import type { Access, BaseRole, RoleAttribute } from '../../access/access.js';
import { sameAccess, withTarget } from '../../access/access.js';
import { editTo } from '../../access/edit.js';
import { fullAccess } from '../../access/member.js';
import { inSlices } from '../../common/inSlices.js';
import type { Maybe, Path, Problems } from '../../common/Problems.js';
import { type MemberName, memberName } from '../input/Lookup.js';
import { readAttributes } from '../input/readAttributes.js';
import type { Entry } from '../model/entry.js';
import type { Planner } from './Planner.js';

export interface MemberAccess {
  readonly memberID?: Maybe<string>;
  readonly email?: Maybe<string>;
  readonly role?: Maybe<BaseRole>;
  readonly customRoles?: Maybe<readonly string[]>;
  readonly roleAttributes?: Maybe<readonly RoleAttribute[]>;
  readonly teams?: Maybe<readonly string[]>;
}

/** Different access for each member. */
export function perMemberPlanner(items: readonly MemberAccess[]): Planner {
  return {
    kind: 'setMembersAccess',
    input: items,
    listed: items.length,
    async fill({ lookup, problems, plan }) {
      if (items.length === 0) problems.invalid(['members'], 'No member is listed. Give at least one.');
      const rows = items.flatMap((item, index) => {
        const at = (field: string): Path => ['members', index, field];
        const name = nameOf(item, ['members', index], problems);
        const roleNames = item.customRoles && problems.texts(item.customRoles, at('customRoles'));
        const attributes =
          item.roleAttributes && readAttributes(item.roleAttributes, at('roleAttributes'), problems);
        const teamNames = item.teams && problems.texts(item.teams, at('teams'));
        return name ? [{ name, role: item.role, roleNames, attributes, teamNames, at }] : [];
      });
      const keysOf = await lookup.roleFinder(rows.flatMap(({ roleNames }) => roleNames ?? []));
      const teamsOf = rows.some(({ teamNames }) => teamNames) ? await lookup.teamFinder() : () => [];
      const members = await lookup.members(rows.map(({ name }) => name));

      const planned = new Map<string, Entry>();
      await inSlices(rows, ({ name, role, roleNames, attributes, teamNames, at }, index) => {
        const member = members[index];
        const target: Partial<Access> = {
          ...(role && { role }),
          ...(roleNames && { customRoles: keysOf(roleNames) }),
          ...(attributes && { roleAttributes: attributes }),
          ...(teamNames && { teams: teamsOf(teamNames, member, at('teams')) }),
        };
        const earlier = member && planned.get(member.id)?.after;
        if (!member) plan.addMissing(name);
        else if (!earlier) planned.set(member.id, plan.add(member, editTo(target)));
        else if (!sameAccess({ ...fullAccess(member), ...earlier }, withTarget(fullAccess(member), target))) {
          const message = `${member.email} is listed twice, with different access. Keep one of the two.`;
          problems.invalid(name.path, message);
        }
      });
    },
  };
}

function nameOf({ memberID, email }: MemberAccess, path: Path, problems: Problems): MemberName | undefined {
  if ((typeof memberID === 'string') === (typeof email === 'string')) {
    problems.invalid(path, 'Give exactly one of memberID and email.');
    return undefined;
  }
  const by = typeof email === 'string' ? 'email' : 'id';
  const given = problems.text(email ?? memberID, [...path, by === 'email' ? 'email' : 'memberID']);
  return given && memberName(by, given);
}
