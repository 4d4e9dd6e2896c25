import { rankOf } from '../access/access.js';
import { hasAdminAccess } from '../access/effectiveRoles.js';
import { maintainedTeams } from '../access/grants.js';
import { type CustomRole, emailKey, type Member, teamRoles } from '../access/member.js';
import type { TeamFacts } from '../access/teams.js';
import { withAccountRoles } from '../changes/guard/withAccountRoles.js';
import type { Policy } from '../changes/model/policy.js';
import { addressIn } from '../common/typedText.js';
import { quoted, suggestion } from '../common/wording.js';
import type { Identity, LaunchDarkly } from '../launchdarkly/LaunchDarkly.js';
import { roleSearch } from '../launchdarkly/RoleCatalogue.js';
import { nullOn } from '../launchdarkly/UpstreamError.js';

export interface SubjectNames {
  readonly member: string;
  readonly role?: string;
  readonly team?: string;
}

/** Whom and what the self-test tries things on. Text in place of a role or a team says why there is none. */
export interface Subject {
  readonly member: Member;
  readonly role: CustomRole | string;
  readonly team: TeamFacts | string;
}

/** The self-test will not start. The message says why, and names nobody. */
export class Refusal extends Error {}

/** Refuses whatever could give admin access, even as the member is put back. It only reads. */
export async function chooseSubject(
  launchDarkly: LaunchDarkly,
  { ownMemberId }: Identity,
  policy: Policy,
  names: SubjectNames,
): Promise<Subject> {
  const email = addressIn(names.member);
  const [member, namesake] = email ? (await launchDarkly.members.lookUp([], [email])).withEmail(email) : [];
  if (!member) throw new Refusal('No member has the email given with --member.');
  if (namesake) throw new Refusal('Several members have the email given with --member. Choose another.');
  const isProtected = policy.protectedMembers.some(
    (name) => name === member.id || emailKey(name) === emailKey(email),
  );
  if (member.id === ownMemberId || isProtected) {
    throw new Refusal("That member is the token's own, or is protected by the policy. Choose a spare one.");
  }

  const roles = await nullOn(403, launchDarkly.roles.all());
  const { adminCustomRoles, powerfulRoles = [] } = withAccountRoles(policy, launchDarkly.roles);
  const adminRoles = [...adminCustomRoles, ...powerfulRoles];
  const maintained = await nullOn(403, launchDarkly.teams.describeEach(maintainedTeams(member.grants)));
  const throughTeams = [...teamRoles(member), ...(maintained ?? []).flatMap((team) => team.roles)];
  // Masked or not, a base role of admin would have to be given back.
  if (
    rankOf(member.access.role) >= rankOf('admin') ||
    hasAdminAccess(member.access, throughTeams, adminRoles)
  ) {
    throw new Refusal(
      'That member has admin access, which the self-test never grants, even to put someone back. Choose a spare reader.',
    );
  }

  if (roles && member.customRoles.some(({ id }) => !roles.some((each) => each.id === id))) {
    throw new Refusal(
      'That member holds a custom role that is deleted or hidden from the token, so they could not be put back. Choose another.',
    );
  }

  const role = roles ? chooseRole(roles, names.role, member) : 'custom roles cannot be read (403)';
  const team = roles ? await chooseTeam(launchDarkly, names.team) : 'roles cannot be read (403)';
  if (typeof role !== 'string' && adminRoles.includes(role.key)) {
    throw new Refusal(`The role ${quoted(role.key)} gives admin access. Choose a harmless one.`);
  }
  if (typeof team !== 'string' && team.roles.some((key) => adminRoles.includes(key))) {
    throw new Refusal(`The team ${quoted(team.key)} gives admin access. Choose a harmless one.`);
  }
  return { member, role, team };
}

function chooseRole(roles: readonly CustomRole[], name: string | undefined, member: Member): Subject['role'] {
  if (name === undefined) return member.customRoles[0] ?? 'no --role was given';
  const [role, another] = roleSearch(roles)(name.trim());
  if (role && !another) return role;
  const keys = roles.map(({ key }) => key);
  throw new Refusal(`There is no custom role with the key ${quoted(name)}.${suggestion(name, keys)}`);
}

async function chooseTeam({ teams }: LaunchDarkly, name: string | undefined): Promise<Subject['team']> {
  if (name === undefined) return 'no --team was given';
  const found = await nullOn(403, teams.find(name.trim()));
  if (found === null) return 'teams cannot be read (403)';
  if (!found) throw new Refusal(`There is no team with the key ${quoted(name)}.`);
  const team = await teams.describe(found.key);
  return team.synced ? 'an identity provider owns that team, and could undo the putting back' : team;
}
