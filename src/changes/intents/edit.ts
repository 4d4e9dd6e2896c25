import { describeAccess, sameAccess } from '../../access/access.js';
import { editBetween } from '../../access/edit.js';
import { maintainedTeams } from '../../access/grants.js';
import { teamsJoined } from '../../access/teams.js';
import { reversed } from '../../access/update.js';
import { listed } from '../../common/wording.js';
import { type Move, setsBaseRole, teamRolesWith } from '../model/entry.js';
import { URGENCY } from '../model/intent.js';
import { reconcile } from '../plan/reconcile.js';
import type { IntentRules, Words } from './IntentRules.js';

/** A plain edit of access. The other kinds start from these rules, and say where they differ. */
export const EDIT_RULES: IntentRules = {
  urgency: URGENCY.ordinary,
  isGuarded: true,
  readsWhenPlanned: true,
  mustFinish: false,
  locksOut: false,
  order: 'takesFirst',
  warnings: [
    {
      code: 'TEAM_ACCESS_REMAINS',
      applies: (move) =>
        setsBaseRole(move) && move.after.role === 'no_access' && teamRolesWith(move.after, move).length > 0,
      message: (members) =>
        `No access does not lock out ${members}: a team still gives them roles. lockOutMembers takes teams away too.`,
    },
    {
      code: 'TEAM_ACCESS_REMAINS',
      applies: (move) =>
        teamsJoined(reversed(move)).some((key) => maintainedTeams(move.after.grants ?? []).includes(key)),
      message: (members) =>
        `This leaves ${members} maintaining a team that they leave, so they can rejoin it. lockOutMembers takes that too.`,
    },
  ],
  reconcile,
  stepWhenShort: ({ before, state: { lastWrite } }) =>
    lastWrite?.partial ? editBetween({ before, after: lastWrite.partial }) : undefined,
  whenRefused: () => undefined,
  goesOn: () => undefined,
  words,
};

/** The access that all the moves lead to, in words, if it is the same. */
export function sharedResult([first, ...rest]: readonly Move[]): string | undefined {
  return first && rest.every(({ after }) => sameAccess(after, first.after))
    ? describeAccess(first.after)
    : undefined;
}

function words(mutation: string, moves: readonly Move[]): Words {
  const [first] = moves;
  const to = (value: string | undefined): string | undefined => value && `to ${value}`;
  const { customRoles: roles, teams } = first?.intent.edit ?? {};
  const roleNames = listed(roles?.how === 'merge' ? [...roles.add, ...roles.remove] : []) || 'custom roles';
  const teamKeys = teams?.how === 'merge' ? [...teams.add, ...teams.remove] : [];
  const teamNames = `the ${teamKeys.length === 1 ? 'team' : 'teams'} ${listed(teamKeys)}`.trim();
  const result = sharedResult(moves);
  switch (mutation.replace('AllMembers', 'Members')) {
    case 'replaceMembersRoles':
      return ['Set the base role of', to(first?.after.role)];
    case 'replaceMembersCustomRoles':
      return ['Set the custom roles of', to(first && (listed(first.after.customRoles) || 'none'))];
    case 'replaceMembersRoleAttributes': {
      const pairs = first?.after.roleAttributes.map(({ key, values }) => `${key}=${values.join(',')}`);
      return ['Set the role attributes of', to(pairs && (listed(pairs) || 'none'))];
    }
    case 'addMembersCustomRoles':
      return [`Add ${roleNames} to`];
    case 'removeMembersCustomRoles':
      return [`Remove ${roleNames} from`];
    case 'addMembersToTeams':
      return ['Add', `to ${teamNames}`];
    case 'removeMembersFromTeams':
      return ['Remove', `from ${teamNames}`];
    case 'extendChange':
      return ['Extend the temporary access of'];
    case 'revertOutsideEdit':
      return ['Revert an outside edit to'];
    case 'importMembersAccess':
      return ['Import the access of', result && `as ${result}`];
    default:
      return ['Set the access of', to(result)];
  }
}
