import type { ServiceToken } from '../../access/member.js';
import { unmasksBaseRole } from '../../access/update.js';
import { listed, quoted } from '../../common/wording.js';
import { type NewChange, termOf, type WarningCode } from '../model/change.js';
import { changesLater, type Entry, gainsFor, loses, type Move, setsBaseRole } from '../model/entry.js';
import { codeOf, outcomeOf } from '../model/entryState.js';
import type { Services } from '../services/Services.js';
import { makesAdmin } from './admins.js';
import { describeEnds, extendsAccess } from './pendingEnds.js';

export interface WarningRule {
  readonly code: WarningCode;
  /** It is asked about each move as it lands, or with `ofEntry` about each entry as it is. */
  readonly applies?: (move: Move) => boolean;
  readonly ofEntry?: (entry: Entry) => boolean;
  readonly message: (members: string, moves: readonly Move[]) => string;
}

const TOKENS_NAMED = 100;

/** In the order in which they are shown. `ofKind` are those of the change's intent. */
export function warningRules(
  change: NewChange,
  ofKind: readonly WarningRule[],
  services: Services,
): WarningRule[] {
  const { policy, clock, launchDarkly } = services;
  const newMembers = new Set(change.newMembers);
  const hasProvider = change.providerSetsRoles ?? policy.identityProviderSetsRoles;
  const tokenEnd = launchDarkly.token.expiresAt ?? Infinity;
  const outlastsToken = (termOf(change, clock.now()).endsAt ?? 0) >= tokenEnd;
  const isWritten = ({ state }: Move): boolean => outcomeOf(state) !== 'UNCHANGED';
  return [
    {
      code: 'CUSTOM_ROLES_REMOVED',
      applies: (move) => setsBaseRole(move) && unmasksBaseRole(move),
      message: (members) => `Setting the base role removes the custom roles of ${members}.`,
    },
    {
      code: 'ADMIN_GRANTED',
      applies: (move) => makesAdmin(move, policy),
      message: (members) =>
        `This gives admin access to ${members}, by role, by team or by removing the custom roles that masked it.`,
    },
    {
      code: 'BASE_ROLE_MASKED',
      applies: (move) =>
        isWritten(move) &&
        move.after.customRoles.length > 0 &&
        (move.before.customRoles.length === 0 || setsBaseRole(move)),
      message: (members) => `Custom roles take the place of the base role of ${members}.`,
    },
    ...ofKind,
    {
      code: 'TOKEN_EXPIRES',
      applies: (move) => outlastsToken && (isWritten(move) || changesLater(move)),
      message: (members) =>
        `Rolecall's LaunchDarkly token expires at ${new Date(tokenEnd).toISOString()}, before this is due to end for ${members}. Replace the token by then, or it will not end.`,
    },
    {
      code: 'NEW_MEMBERS_INCLUDED',
      applies: (move) => newMembers.has(move.position) && isWritten(move),
      message: (members) =>
        `The inactivity filter reaches ${members} who joined after its cut-off. To spare them, give the same time as createdBefore in include.`,
    },
    {
      code: 'TEMPORARY_ACCESS_EXTENDED',
      applies: extendsAccess,
      message: (members) => `This lets ${members} keep temporary access for longer, or for good.`,
    },
    {
      code: 'UNPLANNED_MEMBERS',
      ofEntry: ({ state }) => codeOf(state) === 'UNPLANNED',
      message: (members) => `LaunchDarkly changed ${members} whom the plan did not list.`,
    },
    {
      code: 'EXPIRY_PENDING',
      applies: ({ later }) => later.some(({ pending }) => pending),
      message: (members, moves) =>
        `An earlier, temporary change to ${members} has yet to end. ${describeEnds(moves)}`,
    },
    {
      code: 'MEMBERS_SKIPPED',
      ofEntry: ({ state }) => codeOf(state) === 'WOULD_GAIN',
      message: (members) =>
        `This skips ${members} who would or might gain a permission (onlyReduce). They keep all that they have.`,
    },
    {
      code: 'MEMBERS_SKIPPED',
      ofEntry: ({ state }) => codeOf(state) === 'LOCKED_OUT' && outcomeOf(state) === 'SKIPPED',
      message: (members) =>
        `This skips ${members} who ${members.endsWith('s') ? 'are' : 'is'} locked out. To let someone back in, name them.`,
    },
    { code: 'LOCK_OUT_LIFTED', applies: ({ intent }) => intent.lifts !== undefined, message: describeLifts },
    {
      code: 'SELF_GRANT',
      applies: (move) => gainsFor(change.participants, move),
      message: (_, moves) => `This gives more access to ${emailsOf(moves)}, who asked for it or applied it.`,
    },
    {
      code: 'IDENTITY_PROVIDER_MAY_UNDO',
      applies: (move) => (hasProvider === true || move.teams.some(({ synced }) => synced)) && loses(move),
      message: (members) =>
        `An identity provider may set roles or teams in this account, and give ${members} this access back at their next sign-in. Remove them, or this access, at the provider too.`,
    },
    serviceTokenRule(change.serviceTokens ?? []),
  ];
}

function describeLifts(members: string, moves: readonly Move[]): string {
  const staying = moves.filter(({ intent }) => intent.staysOutBy);
  const others = listed([...new Set(staying.flatMap(({ intent }) => intent.staysOutBy ?? []))]);
  const rest = others && ` Another lock-out still holds for ${emailsOf(staying)}: change ${others}.`;
  return `This lifts the lock-out of ${members}: ${emailsOf(moves)}. If the change is temporary, they are locked out again when it ends.${rest}`;
}

/** What a lock-out cannot take: the service tokens that its members made. */
function serviceTokenRule(tokens: readonly ServiceToken[] | 'unlisted'): WarningRule {
  const makers = tokens === 'unlisted' ? undefined : new Set(tokens.map(({ memberId }) => memberId));
  return {
    code: 'SERVICE_TOKENS_REMAIN',
    ofEntry: ({ memberId, state }) => outcomeOf(state) !== 'SKIPPED' && (makers?.has(memberId ?? '') ?? true),
    message(members, moves) {
      if (tokens === 'unlisted') {
        return `Service tokens could not be listed. Any made by ${members} keep working, so look for them in LaunchDarkly.`;
      }
      const emails = new Map(moves.map(({ memberId, email }) => [memberId, email]));
      const made = tokens.filter(({ memberId }) => emails.has(memberId));
      const names = made.map(({ name, memberId }) => `${quoted(name)} (${emails.get(memberId)})`);
      const rest = names.length > TOKENS_NAMED ? `, and ${names.length - TOKENS_NAMED} more` : '';
      return `Service tokens made by ${members} keep working until they are deleted in LaunchDarkly: ${names.slice(0, TOKENS_NAMED).join(', ')}${rest}.`;
    },
  };
}

function emailsOf(moves: readonly Move[]): string {
  return listed(moves.map(({ email, memberId }) => email ?? memberId));
}
