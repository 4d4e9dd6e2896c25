import { baseRoleInForce } from '../../access/effectiveRoles.js';
import { maintainedTeams } from '../../access/grants.js';
import type { Member, Team } from '../../access/member.js';
import { isObject, type ListedRole } from '../../launchdarkly/wire.js';
import { handsOutAccess } from '../../permissions/handsOutAccess.js';
import { remember } from '../../common/remember.js';
import { formatAttributes } from '../cells.js';
import type { ReviewedGrant } from './Review.js';

const BASE_ROLES = new Map([
  ['no_access', 'Nothing'],
  ['reader', 'View everything'],
  ['writer', 'Change all projects and flags'],
  ['admin', 'Everything, including access'],
  ['owner', 'Everything, as the owner'],
]);

/** The text stands in every holder's row, and the whole file has to fit in one request. */
const MAX_LENGTH = 140;

/** Says in a cell what a grant gives, for a reviewer who does not read policies. */
export class GrantTexts {
  readonly #roles: ReadonlyMap<string, ListedRole>;
  readonly #teams: ReadonlyMap<string, Team>;
  readonly #roleTexts = new Map<string, string>();

  constructor(roles: readonly ListedRole[], teams: readonly Team[]) {
    this.#roles = new Map(roles.map((role) => [role.key, role]));
    this.#teams = new Map(teams.map((team) => [team.key, team]));
  }

  gives(member: Member, { kind, key }: ReviewedGrant): string {
    if (kind === 'base role') return BASE_ROLES.get(key) ?? 'Unknown';
    if (kind === 'custom role') return remember(this.#roleTexts, key, () => this.#roleText(key));
    const roles = member.teams.find((team) => team.key === key)?.customRoleKeys;
    if (!roles) return "The team's roles";
    const text =
      roles.length > 0 ? `The ${roles.length > 1 ? 'roles' : 'role'} ${roles.join(', ')}` : 'No roles';
    return this.#flag(roles) + shortened(text);
  }

  notes(member: Member, { kind, key }: ReviewedGrant): string[] {
    const { access, grants, pendingInvite } = member;
    const maintained = maintainedTeams(grants);
    const notes = {
      'base role': [
        key !== 'no_access' && baseRoleInForce(access) === null && 'Masked by custom roles',
        pendingInvite && 'Invitation pending',
        maintained.length > 0 && shortened(`Maintains ${maintained.join(', ')}`),
      ],
      'custom role': [
        access.roleAttributes.length > 0 && shortened(`With ${formatAttributes(access.roleAttributes)}`),
      ],
      team: [this.#teams.get(key)?.idpSynced === true && 'Synced from an identity provider'],
    };
    return notes[kind].filter((note) => note !== false);
  }

  #roleText(key: string): string {
    const role = this.#roles.get(key);
    if (!role) return 'Its policy could not be read';
    const { statements, viewsProjects } = role.policy;
    const rules = [...(viewsProjects ? ['view everything'] : []), ...statements.map(statementText)];
    return (
      this.#flag([key]) +
      shortened(`${role.name}: ${[role.description, ...rules].filter(Boolean).join('; ') || 'no statements'}`)
    );
  }

  #flag(keys: readonly string[]): string {
    const policies = keys.flatMap((key) => this.#roles.get(key)?.policy ?? []);
    return policies.some(handsOutAccess) ? 'Can give others access. ' : '';
  }
}

function statementText(statement: unknown): string {
  if (!isObject(statement)) return 'an unreadable statement';
  const side = (listed: unknown, excepted: unknown): string =>
    Array.isArray(excepted) && excepted.length > 0
      ? `all but ${excepted.join(', ')}`
      : Array.isArray(listed)
        ? listed.map((item) => (item === '*' ? 'all' : String(item))).join(', ')
        : 'nothing';
  const { effect, actions, notActions, resources, notResources } = statement;
  return `${String(effect)} ${side(actions, notActions)} on ${side(resources, notResources)}`;
}

function shortened(text: string): string {
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}...` : text;
}
