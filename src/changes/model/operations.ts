// A move that concerns teams takes several requests. This decides which come next.
import { OWN_PARTS, withParts } from '../../access/access.js';
import { grantOf } from '../../access/grants.js';
import { without } from '../../access/lists.js';
import { isGrant, patchedParts, type Shift, type Update } from '../../access/update.js';
import { quoted } from '../../common/wording.js';
import type { TeamAction, TeamWrite } from '../../launchdarkly/teamPatches.js';
import { type Move, remainderOf } from './entry.js';
import { type Blocker, retryOf } from './entryState.js';

/** One request's worth of a move. Members who have the same `key` can share the request. */
export interface TeamOperation extends TeamWrite {
  readonly key: string;
}

/** Lower ranks go first, for all of a change's members. */
export type Phase =
  | { readonly kind: 'teams'; readonly rank: number; readonly operations: readonly TeamOperation[] }
  | { readonly kind: 'member'; readonly rank: number }
  | { readonly kind: 'blocked'; readonly rank: number; readonly reason: string };

/** Which of a move's requests goes first. */
export type Order =
  /** Access is taken away before any is given, and nothing is given where something could not be taken. */
  | 'takesFirst'
  /** The same, but a team that fails never holds the member's patch back, which may be what ends a grant. */
  | 'takesOrPatchFirst'
  /** The member's own roles go at once, however many teams they have. If that is refused, the teams still go. */
  | 'patchFirst'
  /** For an admin who stays one by other means, and must be one in between. */
  | 'givesFirst';

/** Grants go first, since a maintainer could put themselves back. */
export const TAKES: readonly TeamAction[] = ['revoke', 'leave'];
export const GIVES: readonly TeamAction[] = ['join', 'grant'];

export const PATCH_OPERATION = 'member';
const RANK = { lead: -1, take: 0, patch: 1, takeAgain: 2, patchAfterTaking: 3, give: 4, blocked: 5 };
const PATCH: Phase = { kind: 'member', rank: RANK.patch };

const OWNED_BY_PROVIDER: Partial<Record<TeamAction, (team: string) => string>> = {
  leave: (team) =>
    `The member is still in the team ${team}, which an identity provider owns. Remove them there.`,
  join: (team) => `An identity provider owns the team ${team}, so the member has to be added there.`,
};

export function teamOperationsOf({ before, after }: Shift, actions: readonly TeamAction[]): TeamOperation[] {
  if (!before.teams || !after.teams) return [];
  const items: Record<TeamAction, string[]> = {
    revoke: without(before.grants ?? [], after.grants ?? []),
    leave: without(before.teams, after.teams),
    join: without(after.teams, before.teams),
    grant: without(after.grants ?? [], before.grants ?? []),
  };
  return actions.flatMap((action) =>
    items[action].map((item) => {
      const team = action === 'join' || action === 'leave' ? item : grantOf(item).team;
      return { key: `${action} ${item}`, action, team, item };
    }),
  );
}

/** The keys of all the requests that the update needs. */
export function operationKeysOf(update: Update): string[] {
  const keys = teamOperationsOf(update, [...TAKES, ...GIVES]).map(({ key }) => key);
  return patchedParts(update).length > 0 ? [...keys, PATCH_OPERATION] : keys;
}

/** For the answer to a member's patch. Undefined where that is all of the move. */
export function patchOperationOf({ before }: Move): readonly string[] | undefined {
  return before.teams && [PATCH_OPERATION];
}

export function phaseOf(move: Move, order: Order): Phase {
  if (!move.before.teams) return PATCH;
  const { state } = move;
  const rest = remainderOf(move);
  const [takes, gives] = [teamOperationsOf(rest, TAKES), teamOperationsOf(rest, GIVES)];
  const toTeams = (all: readonly TeamOperation[], rank: number): Phase | undefined => {
    const operations = all.filter((operation) => !blockerOn(operation, move));
    if (operations.length > 0) return { kind: 'teams', rank, operations };
    return all.length > 0 ? blockedBy(all.flatMap((each) => blockerOn(each, move) ?? [])) : undefined;
  };
  const patch = patchedParts(rest).length > 0 ? PATCH : undefined;
  if (order === 'patchFirst') {
    const refusal = retryOf(state).blockers.find(({ operation }) => operation === PATCH_OPERATION);
    if (patch && !refusal) return { kind: 'member', rank: RANK.lead };
    const taking = toTeams(takes, RANK.take);
    if (!patch || !refusal || taking?.kind === 'teams') return taking ?? PATCH;
    return blockedBy([refusal, ...(taking?.kind === 'blocked' ? [taking] : [])]);
  }
  if (order === 'givesFirst') {
    return toTeams(gives, RANK.lead) ?? patch ?? toTeams(takes, RANK.takeAgain) ?? PATCH;
  }

  // A team that keeps failing must not hold up a patch that takes access away.
  const isTroubled = Boolean(retryOf(state).misses || state.lastWrite?.landsBy);
  const patchGives = isGrant({ before: rest.before, after: withParts(rest.before, rest.after, OWN_PARTS) });
  const leadingPatch = order === 'takesFirst' && patchGives ? undefined : patch;
  const taking = toTeams(takes, isTroubled ? RANK.takeAgain : RANK.take);
  if (taking) return taking.kind === 'teams' && !isTroubled ? taking : (leadingPatch ?? taking);
  if (patch) return leadingPatch ?? (isTroubled ? { kind: 'member', rank: RANK.patchAfterTaking } : patch);
  return toTeams(gives, RANK.give) ?? PATCH;
}

function blockedBy(causes: readonly { readonly reason: string }[]): Phase {
  return { kind: 'blocked', rank: RANK.blocked, reason: causes.map(({ reason }) => reason).join(' ') };
}

/** Why the operation cannot be sent, if so. A write to a synced team may be accepted and then undone, so none is tried. */
export function blockerOn({ action, key, team }: TeamOperation, move: Move): Blocker | undefined {
  const { gone, synced } = move.teams.find((facts) => facts.key === team) ?? {};
  const final = (reason: string): Blocker => ({ operation: key, reason, isFinal: true });
  if (gone && GIVES.includes(action)) return final(`The team ${quoted(team)} no longer exists.`);
  const owned = synced && OWNED_BY_PROVIDER[action]?.(quoted(team));
  return owned ? final(owned) : retryOf(move.state).blockers.find(({ operation }) => operation === key);
}
