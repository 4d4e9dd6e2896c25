import type { MemberIndex } from '../../launchdarkly/MemberIndex.js';
import { vetoOf } from '../guard/guards.js';
import type { Trial } from '../guard/Trial.js';
import { inTurns } from '../impact/inTurns.js';
import { involvesCustomRoles, NO_POLICIES, tryReadPolicies } from '../impact/readPolicies.js';
import { requireComparable, type Shown, teamsGivenBy } from '../impact/widenings.js';
import { rulesOf } from '../intents/rulesOf.js';
import type { Term } from '../model/change.js';
import { effectiveMoves, idsOf, isMetBy, isMove, type Move, pendingMoves } from '../model/entry.js';
import { outcomeOf, WAITING } from '../model/entryState.js';
import { isWanted } from '../model/intent.js';
import { afterReading } from '../plan/project.js';
import { readTeamSnapshots } from '../plan/readTeamSnapshots.js';
import { GONE } from '../plan/reconcile.js';
import type { Journal } from '../record/Journal.js';
import { readSteadily } from '../services/readSteadily.js';
import type { Services } from '../services/Services.js';

/**
 * Reads a stored plan's members again, and settles the entries that no longer hold. It saves nothing, so a read
 * that fails leaves the plan as it was.
 */
export async function recheckPlan(
  services: Services,
  journal: Journal,
  term: Term,
  isApproved: boolean,
): Promise<{ trial: Trial; members: MemberIndex; shown: Shown }> {
  const startedAt = Date.now();
  const { launchDarkly, policy, protectedMembers, store } = services;
  const { change } = journal;
  const protection = await protectedMembers.protection(launchDarkly);
  // A member who had the access at plan time may have lost it, and must not be reported as having it.
  const isListed = ({ state, intent }: Move): boolean =>
    state.name === 'waiting' || (outcomeOf(state) === 'UNCHANGED' && isWanted(intent));
  const moves = journal.entries.filter(isMove).filter(isListed);
  const [ids, byId] = [idsOf(moves), new Map(moves.map((move) => [move.memberId, move]))];
  const members = await readSteadily(services, () => launchDarkly.members.find(ids), {
    needsNothing: (member) => isMetBy(byId.get(member.id), member),
  });
  const timelines = await store.timelines.of(ids);
  const needsRoles = moves.some(involvesCustomRoles) || change.onlyReduce;
  const roles = needsRoles ? await tryReadPolicies(launchDarkly, startedAt) : NO_POLICIES;
  const meaning = await store.history.meaningOf(change);
  const shown = { policies: new Map(meaning?.policies), teams: teamsGivenBy(moves) };
  const lockOuts = await store.lockOuts.standing(ids, term.now);
  const trial: Trial = { at: 'apply', policy, change, term, protection, roles, lockOuts };
  const teams = await readTeamSnapshots(launchDarkly, moves, term);
  const judge = { ...trial, veto: vetoOf(trial), teams, mayBeHeld: !isApproved };
  await inTurns(moves, (move) => {
    const [member, stored] = [members.byId.get(move.memberId), timelines.get(move.memberId)];
    const timeline = member && stored && afterReading(stored, member, 0, move.before);
    const { finding, fields } = member ? rulesOf(move).reconcile(move, { member, timeline, judge }) : GONE;
    journal.revise(move, { ...fields, state: WAITING });
    journal.dispatch([move], { type: 'read', at: term.now, finding });
  });
  requireComparable(shown, effectiveMoves(journal.entries), roles);
  journal.bindRoles(moves, members);
  await journal.failMissingRoles(pendingMoves(journal.entries), startedAt);
  return { trial, members, shown };
}
