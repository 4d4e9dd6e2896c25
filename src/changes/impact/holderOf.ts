import type { Access } from '../../access/access.js';
import { baseRoleInForce } from '../../access/effectiveRoles.js';
import { grantOf } from '../../access/grants.js';
import { remember } from '../../common/remember.js';
import type { HeldRole, HeldTeam, Holder } from '../../permissions/Holder.js';
import { hasTeams, type InTeams } from '../model/entry.js';
import type { RolePolicies } from '../model/Meaning.js';

const MAINTAINER_ACTIONS = ['updateTeamMembers', 'updateTeamName', 'updateTeamDescription'];

/** Gives what an entry's member would hold with some access. */
export function holderMaker(policies: RolePolicies): (access: Access, entry: InTeams) => Holder {
  const held = (key: string): HeldRole => ({ key, policy: policies.get(key) });
  const grantRoles = new Map<string, HeldRole>();
  const grantRole = (item: string): HeldRole => remember(grantRoles, item, () => roleOfGrant(item));
  const teamsOf = ({ teams }: Access, entry: InTeams): HeldTeam[] => {
    // An entry that does not concern teams only knows what they give together.
    if (!teams) {
      return hasTeams(entry) ? [{ key: '', roles: entry.teamRoles.map(held), attributes: undefined }] : [];
    }
    return (entry.teams ?? [])
      .filter(({ key }) => teams.includes(key))
      .map(({ key, roles, attributes }) => ({ key, roles: roles.map(held), attributes }));
  };
  return (access, entry) => ({
    baseRole: baseRoleInForce(access),
    roles: access.customRoles.map(held),
    attributes: access.roleAttributes,
    // Grants add to the base role as a team's roles do, where a direct role would mask it.
    teams: [
      ...teamsOf(access, entry),
      ...(access.grants ?? []).map((key) => ({ key, roles: [grantRole(key)], attributes: [] })),
    ],
  });
}

/**
 * A right over a team, as a role of one statement, so that giving it shows as a gain and taking it as a loss.
 * A question about one member cannot say that the right prevails, and answers UNCERTAIN (`withTeamRights`).
 */
function roleOfGrant(item: string): HeldRole {
  const { team, allows } = grantOf(item);
  const actions = ['viewTeam', ...(typeof allows === 'string' ? MAINTAINER_ACTIONS : allows)];
  const statements = [{ effect: 'allow', actions, resources: [`team/${team}`] }];
  return { key: item, policy: { statements, viewsProjects: false } };
}
