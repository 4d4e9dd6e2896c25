import type { SandboxAccount, SandboxGrant, SandboxMember } from '../../src/sandbox/index.js';
import { accessIn } from './accounts.js';
import type { Access } from './Replay.js';
import type { World } from './World.js';

/** Such as "web:maintainTeam", or "web:[a,b]" for a list of actions. */
const grantText = ({ teamKey, actionSet, actions }: SandboxGrant) =>
  `${teamKey}:${actionSet ?? `[${actions.toSorted().join()}]`}`;

export function grantFrom(text: string): SandboxGrant {
  const [teamKey, rights] = text.split(':');
  return rights.startsWith('[')
    ? { teamKey, actions: rights.slice(1, -1).split(',') }
    : { teamKey, actionSet: rights };
}

/** Two are over one team, which the schema's `maintains` cannot tell apart and a revert must. */
export const GRANTS = [
  'web-oncall:maintainTeam',
  'web:[updateTeamMembers,updateTeamName]',
  'web:maintainTeam',
];

/** A member's own access with their teams and grants, read from the sandbox's state. */
export function fullAccessIn(account: SandboxAccount, member: SandboxMember): Access {
  return {
    ...accessIn(account, member),
    teams: member.teamKeys.toSorted(),
    grants: (member.grants ?? []).map(grantText).toSorted(),
  };
}

export const fullAccess = (world: World, name: string) =>
  fullAccessIn(world.sandbox.account, world.member(name));

/** Everyone's, by email. */
export function fullSnapshot({ sandbox: { account } }: World) {
  return Object.fromEntries(account.members.map((member) => [member.email, fullAccessIn(account, member)]));
}

/** As an entry shows it, which is with teams only if it concerns them. */
export function asShown({ teams, grants, ...own }: Access, withTeams: boolean) {
  const maintains = [...new Set(grants.map((text) => grantFrom(text).teamKey))].toSorted();
  return { ...own, teams: withTeams ? teams : null, maintains: withTeams ? maintains : null };
}
