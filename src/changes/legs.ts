// A move that concerns teams takes several requests. This decides which come next.
import { OWN_PARTS, withParts } from '../access/access.js';
import { grantOf } from '../access/grants.js';
import { without } from '../access/lists.js';
import { isGrant, patchedParts, type Shift, type Update } from '../access/update.js';
import type { TeamAction, TeamWrite } from '../launchdarkly/teamPatches.js';
import { type Move, remainderOf } from './entry.js';
import type { Bar } from './entryState.js';
import { quoted } from './input/Problems.js';

/** One request's worth of a move. Members who have the same `key` can share the request. */
export interface TeamLeg extends TeamWrite {
  readonly key: string;
}

/** Lower ranks go first, for all of a change's members. */
export type Stage =
  | { readonly kind: 'teams'; readonly rank: number; readonly legs: readonly TeamLeg[] }
  | { readonly kind: 'member'; readonly rank: number }
  | { readonly kind: 'blocked'; readonly rank: number; readonly reason: string };

/** Grants go first, since a maintainer could put themselves back. */
export const TAKES: readonly TeamAction[] = ['revoke', 'leave'];
export const GIVES: readonly TeamAction[] = ['join', 'grant'];

const PATCH_LEG = 'member';
const RANK = { take: 0, patch: 1, takeAgain: 2, patchAfterTaking: 3, give: 4, blocked: 5 };
const PATCH: Stage = { kind: 'member', rank: RANK.patch };

export function teamLegsOf({ before, after }: Shift, actions: readonly TeamAction[]): TeamLeg[] {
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
export function legKeysOf(update: Update): string[] {
  const keys = teamLegsOf(update, [...TAKES, ...GIVES]).map(({ key }) => key);
  return patchedParts(update).length > 0 ? [...keys, PATCH_LEG] : keys;
}

/** For the answer to a member's patch. Undefined where that is all of the move. */
export function patchLegOf({ before }: Move): readonly string[] | undefined {
  return before.teams && [PATCH_LEG];
}

/** Access is taken away before any is given, and nothing is given where something could not be taken. */
export function stageOf(move: Move): Stage {
  if (!move.before.teams) return PATCH;
  const { state } = move;
  const rest = remainderOf(move);
  const [takes, gives] = [teamLegsOf(rest, TAKES), teamLegsOf(rest, GIVES)];
  const open = (legs: readonly TeamLeg[]): TeamLeg[] => legs.filter((leg) => !barOn(leg, move));
  const effort = 'effort' in state ? state.effort : undefined;
  const hasPatch = patchedParts(rest).length > 0;
  // An end's patch may be what takes the grant away, so nothing holds it back.
  const patchMayLead =
    hasPatch &&
    (effort?.insists ||
      !isGrant({ before: rest.before, after: withParts(rest.before, rest.after, OWN_PARTS) }));
  // A team that keeps failing must not hold up the rest of a lock-out.
  const isTroubled = Boolean(effort?.misses || state.reach?.landsBy);

  if (open(takes).length > 0 && !(isTroubled && patchMayLead)) {
    return { kind: 'teams', rank: isTroubled ? RANK.takeAgain : RANK.take, legs: open(takes) };
  }
  if (patchMayLead) return PATCH;
  if (takes.length === 0 && hasPatch) {
    return isTroubled ? { kind: 'member', rank: RANK.patchAfterTaking } : PATCH;
  }
  if (takes.length === 0 && open(gives).length > 0) {
    return { kind: 'teams', rank: RANK.give, legs: open(gives) };
  }
  const reasons = [...takes, ...gives].flatMap((leg) => barOn(leg, move)?.reason ?? []);
  return reasons.length > 0 ? { kind: 'blocked', rank: RANK.blocked, reason: reasons.join(' ') } : PATCH;
}

/** Why the leg cannot be sent, if so. A write to a synced team may be accepted and then undone, so none is tried. */
export function barOn(leg: TeamLeg, { teams, state }: Pick<Move, 'teams' | 'state'>): Bar | undefined {
  const { action, key } = leg;
  const facts = teams.find((team) => team.key === leg.team);
  const team = quoted(leg.team);
  const final = (reason: string): Bar => ({ leg: key, reason, isFinal: true });
  if (facts?.gone && GIVES.includes(action)) return final(`The team ${team} no longer exists.`);
  if (facts?.synced && action === 'leave') {
    return final(
      `The member is still in the team ${team}, which an identity provider owns. Remove them there.`,
    );
  }
  if (facts?.synced && action === 'join') {
    return final(`An identity provider owns the team ${team}, so the member has to be added there.`);
  }
  return 'effort' in state ? state.effort.bars.find((bar) => bar.leg === key) : undefined;
}
