import type { Access, Part } from '../../access/access.js';
import { meets } from '../../access/edit.js';
import { keysOf } from '../../access/lists.js';
import { accessLike, emailKey, type Member } from '../../access/member.js';
import type { TeamFacts, TeamSnapshot } from '../../access/teams.js';
import { factsAbout, rolesOfTeams, snapshotsIn, teamsIn } from '../../access/teams.js';
import type { Projection } from '../../access/timeline/ending.js';
import type { Timeline } from '../../access/timeline/Timeline.js';
import { isAShift, isGrant, isHalfApplied, reversed, type Shift, type Update } from '../../access/update.js';
import { NONE } from '../../common/NONE.js';
import type { Counts } from './change.js';
import { type EntryState, outcomeOf, reasonOf } from './entryState.js';
import type { Intent } from './intent.js';
import { type Outcome, OUTCOMES } from './verdict.js';

/** One member's part in a change. */
export interface Entry {
  position: number;
  memberId: string | null;
  email: string | null;
  before: Access | null;
  after: Access | null;
  intent: Intent;
  /** The parts that it is about. */
  parts: readonly Part[];
  /** The custom roles that the member's teams add. */
  teamRoles: readonly string[];
  /** They have yet to accept their invitation. */
  isInvited: boolean;
  /** The teams that its access names, or else those that `teamRoles` gives no sign of, as they were when it was judged. */
  teams: readonly TeamFacts[];
  /** What the change means after each end, if the member had a timer pending when it was judged. */
  later: readonly Projection[];
  /** Why an expiry gives the member less than they would have had. */
  shortfall: string | null;
  state: EntryState;
}

/** An entry for a member whose earlier and intended access are both known. */
export type Move = Entry & Update;

export function isMove(entry: Entry): entry is Move {
  return entry.memberId !== null && entry.before !== null && entry.after !== null;
}

export function idsOf(entries: readonly Pick<Entry, 'memberId'>[]): string[] {
  return entries.map(({ memberId }) => memberId).filter((id) => id !== null);
}

export function isSettled({ state }: Entry): boolean {
  return state.name === 'settled';
}

/** A fallback only counts where it takes effect. */
export function setsBaseRole({ parts, intent, before, after }: Move): boolean {
  return parts.includes('role') && (intent.edit.role?.how !== 'fallback' || before.role !== after.role);
}

export function pendingMoves(entries: readonly Entry[]): Move[] {
  return entries.filter((entry): entry is Move => outcomeOf(entry.state) === 'PENDING' && isMove(entry));
}

/** What guards judge: the moves to be written, and those that only lift a lock-out or change what a pending end will leave. */
export function effectiveMoves(entries: readonly Entry[]): Move[] {
  return entries.filter((entry): entry is Move => isMove(entry) && isEffective(entry));
}

export function isEffective(entry: Entry): boolean {
  if (entry.state.name !== 'repeating') return outcomeOf(entry.state) === 'PENDING';
  return changesLater(entry) || entry.intent.lifts !== undefined;
}

export function changesLater({ later }: Entry): boolean {
  return later.some(isAShift);
}

/** The move now, and after each pending end. */
export function shiftsOf(move: Move): readonly Shift[] {
  return [move, ...move.later];
}

/** Whether the member gets anything new, now or after a pending end. To be let back in is a gain. */
export function gains(move: Move): boolean {
  return move.intent.lifts !== undefined || shiftsOf(move).some(isGrant);
}

export function loses(move: Move): boolean {
  return shiftsOf(move).some((shift) => isGrant(reversed(shift)));
}

/** An actor whose name is a member's email is that member. */
export function gainsFor(actors: readonly { readonly name: string }[], move: Move): boolean {
  const isTheirs = (name: string): boolean =>
    name.includes('@') && emailKey(name) === emailKey(move.email ?? '');
  return actors.some(({ name }) => isTheirs(name)) && gains(move);
}

/** Whether the member, as read, has what the move asks for. */
export function isMetBy(move: Move | undefined, member: Member): boolean {
  return move !== undefined && meets(accessLike(member, move.before), move.intent.edit);
}

/** What is left to write: all of the move, or the rest of one that was half applied. */
export function remainderOf(move: Move): Update {
  const partial = move.state.lastWrite?.partial;
  return partial ? { ...move, before: partial } : move;
}

/** Whether part of the member's own patch landed without the rest. */
export function isHalfPatched(move: Move): boolean {
  const partial = move.state.lastWrite?.partial;
  return partial ? !move.before.teams || isHalfApplied(move, partial) : false;
}

/** What an entry or a timeline knows of the member's teams. */
export type InTeams = Pick<Timeline, 'teamRoles' | 'teams'>;

/** The roles that teams add to this access of the entry's member. */
export function teamRolesWith({ teams }: Access, known: InTeams): readonly string[] {
  return teams ? rolesOfTeams(teams, known.teams ?? []) : known.teamRoles;
}

/** A fresh read of a member. Their timeline has taken it in already. */
export interface Seen {
  readonly member: Member;
  readonly timeline: Timeline | undefined;
}

/** The facts about the move's teams, from the newest source that has each. */
export function teamFactsOf(
  move: Move,
  read: Seen,
  snapshots: readonly TeamSnapshot[],
): readonly TeamFacts[] {
  const { member, timeline } = read;
  const silent = silentTeams(move, member);
  if (!move.before.teams && move.later.length + silent.length === 0) return NONE;
  const all = [...(timeline?.teams ?? []), ...move.teams, ...snapshotsIn(member), ...snapshots];
  return factsAbout([...teamsIn(shiftsOf(move)), ...silent], all);
}

/** Teams that give no roles may have attributes, which may reach the member's own custom roles. */
function silentTeams(move: Move, { teams }: Member): readonly string[] {
  if (move.before.teams || teams.length === 0) return NONE;
  const isSilent = teams.every(({ customRoleKeys }) => customRoleKeys.length === 0);
  return isSilent && shiftsOf(move).some(holdsCustomRoles) ? keysOf(teams) : NONE;
}

export function holdsCustomRoles({ before, after }: Shift): boolean {
  return before.customRoles.length + after.customRoles.length > 0;
}

/** Whether teams bear on what the member may do, by their roles or their attributes. */
export function hasTeams({ teamRoles, teams = NONE }: InTeams): boolean {
  return teamRoles.length + teams.length > 0;
}

export function explanationOf({ state, shortfall }: Entry): string | null {
  return reasonOf(state) ?? shortfall;
}

export const COUNTED_AS = Object.fromEntries(OUTCOMES.map((each) => [each, each.toLowerCase()])) as {
  [Each in Outcome]: Lowercase<Each>;
};

export function countsOf(entries: readonly Entry[]): Counts {
  const counts = { pending: 0, updated: 0, unchanged: 0, skipped: 0, conflict: 0, failed: 0, unknown: 0 };
  for (const { state } of entries) counts[COUNTED_AS[outcomeOf(state)]] += 1;
  return { total: entries.length, ...counts };
}

export function hasFailures({ failed, conflict, unknown }: Counts): boolean {
  return failed + conflict + unknown > 0;
}
