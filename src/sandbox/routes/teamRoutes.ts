import { ApiError } from '../ApiError.js';
import type { RouteContext } from '../RouteContext.js';
import type { SandboxAccount, SandboxMember, SandboxTeam } from '../SandboxAccount.js';
import { listQuery } from '../listQuery.js';
import { link, paginate } from '../paginate.js';

const EXPANDED_ROLES = 25;
const EXPANDED_MAINTAINERS = 20;

export const teamRoutes = {
  list: (context: RouteContext): object => {
    const { account, request } = context;
    const matchers = listQuery.filters(request).map(([field, value]) => matcherFor(field, value, account));
    const teams = account.teams.filter((team) => matchers.every((matches) => matches(team)));
    const expand = listQuery.expand(request);
    // The list accepts expand=roles but does not act on it.
    expand.delete('roles');
    return paginate(teams, 100, context, (team) => renderTeam(team, account, expand));
  },

  get: ({ account, request }: RouteContext, key: string): object =>
    renderTeam(requireTeam(account, key), account, listQuery.expand(request)),

  roles: (context: RouteContext, key: string): object => {
    const { account } = context;
    return paginate(requireTeam(account, key).customRoleKeys, 100, context, (role) =>
      renderRole(role, account),
    );
  },

  maintainers: (context: RouteContext, key: string): object => {
    const { account } = context;
    return paginate(maintainersOf(requireTeam(account, key), account), 100, context, renderMaintainer);
  },
};

export function requireTeam(account: SandboxAccount, key: string): SandboxTeam {
  const team = account.teams.find((candidate) => candidate.key === key);
  if (!team) throw new ApiError(404, 'Team not found');
  return team;
}

function matcherFor(field: string, value: string, account: SandboxAccount): (team: SandboxTeam) => boolean {
  if (field === 'query') {
    return ({ key, name }) => [key, name].some((text) => text.toLowerCase().includes(value.toLowerCase()));
  }
  if (field !== 'nomembers') throw new ApiError(400, `Teams cannot be filtered by "${field}"`);
  const wanted = listQuery.boolean(field, value);
  return ({ key }) => (countMembers(key, account) === 0) === wanted;
}

function renderTeam(team: SandboxTeam, account: SandboxAccount, expand: Set<string>): object {
  const { key, name, description, customRoleKeys } = team;
  const href = `/api/v2/teams/${encodeURIComponent(key)}`;
  const roles = (): object => ({
    totalCount: customRoleKeys.length,
    items: customRoleKeys.slice(0, EXPANDED_ROLES).map((role) => renderRole(role, account)),
    _links: { self: link(`${href}/roles?limit=${EXPANDED_ROLES}`) },
  });
  const maintainers = (): object => {
    const all = maintainersOf(team, account);
    return {
      totalCount: all.length,
      items: all.slice(0, EXPANDED_MAINTAINERS).map(renderMaintainer),
      _links: { self: link(`${href}/maintainers?limit=${EXPANDED_MAINTAINERS}`) },
    };
  };
  return {
    _links: { self: link(href), parent: link('/api/v2/teams'), roles: link(`${href}/roles`) },
    key,
    name,
    description,
    _idpSynced: team.idpSynced ?? false,
    roleAttributes: expand.has('roleAttributes') ? team.roleAttributes : undefined,
    maintainers: expand.has('maintainers') ? maintainers() : undefined,
    members: expand.has('members') ? { totalCount: countMembers(key, account) } : undefined,
    roles: expand.has('roles') ? roles() : undefined,
  };
}

function renderRole(key: string, account: SandboxAccount): object {
  return { key, name: account.roles.find((role) => role.key === key)?.name ?? key };
}

function maintainersOf({ key }: SandboxTeam, account: SandboxAccount): SandboxMember[] {
  return account.members.filter(({ grants }) =>
    grants?.some(({ teamKey, actionSet }) => teamKey === key && actionSet === 'maintainTeam'),
  );
}

function renderMaintainer({ id, email, firstName, lastName, role }: SandboxMember): object {
  return { _links: { self: link(`/api/v2/members/${id}`) }, _id: id, email, firstName, lastName, role };
}

function countMembers(key: string, account: SandboxAccount): number {
  return account.members.reduce((count, { teamKeys }) => count + Number(teamKeys.includes(key)), 0);
}
