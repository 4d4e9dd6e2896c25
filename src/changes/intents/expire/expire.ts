import { type Access, differingParts, sameAccess } from '../../../access/access.js';
import { applyEdit, editBetween } from '../../../access/edit.js';
import { itemsOf, withItems, without } from '../../../access/lists.js';
import { accessLike, type Member, teamRoles } from '../../../access/member.js';
import { factsAbout, rolesOfTeams } from '../../../access/teams.js';
import { type Ending, endingAt, lessGivenBack } from '../../../access/timeline/ending.js';
import { replayAt, type Timeline } from '../../../access/timeline/Timeline.js';
import { isHalfApplied, withShown } from '../../../access/update.js';
import { quoted } from '../../../common/wording.js';
import { isAdminRole } from '../../guard/admins.js';
import { type Move, teamFactsOf } from '../../model/entry.js';
import { retryOf } from '../../model/entryState.js';
import { type ExpireIntent, URGENCY } from '../../model/intent.js';
import { blockerOn, GIVES, teamOperationsOf } from '../../model/operations.js';
import { blocked, type Judge, type MemberRead, type Reconciled } from '../../plan/reconcile.js';
import { EDIT_RULES } from '../edit.js';
import type { IntentRules } from '../IntentRules.js';

/** The end of temporary access. Rolecall makes it by itself, and to stop it would be as good as a grant. */
export function expireRules(intent: ExpireIntent): IntentRules {
  return {
    ...EDIT_RULES,
    urgency: URGENCY.end,
    isGuarded: false,
    readsWhenPlanned: false,
    mustFinish: true,
    order: 'takesOrPatchFirst',
    reconcile: (move, read) => reconcileEnd(intent, move, read),
    words: () => ['End the temporary access of'],
  };
}

/** It is worked out anew from each read, so it never conflicts. */
function reconcileEnd(intent: ExpireIntent, move: Move, { member, timeline, judge }: MemberRead): Reconciled {
  const by = judge.term.now;
  const now = accessLike(member, timeline?.seen ?? move.before);
  const replayed = timeline ? replayAt(timeline, by) : now;
  const { access: after, shortfalls } = timeline
    ? withoutClosedTeams(conceding(move, member, timeline, judge), move, timeline, judge)
    : { access: now, shortfalls: [] };
  // What it gives less than the replay has to stand, or the next end would give it after all.
  const edit = editBetween({ before: replayed, after });
  const undoes = { ...intent.undoes, endedBy: by };
  const result = { after, intent: { ...intent, edit, undoes }, shortfall: lessGivenBack(shortfalls) };
  const { lastWrite } = move.state;
  if (lastWrite && sameAccess(now, after)) {
    return { fields: result, finding: { kind: 'applied', exact: sameAccess(now, move.after) } };
  }
  if (lastWrite && sameAccess(after, move.after) && isHalfApplied(move, now)) {
    return { fields: result, finding: { kind: 'half', partial: now } };
  }

  // An end that concerns teams takes several requests, and its record starts from before the first.
  const ours = lastWrite && move.before.teams ? withShown(move.before, move, now) : move.before;
  const before = applyEdit(editBetween({ before: ours, after: move.before }), now);
  const partial = sameAccess(before, now) ? null : now;
  const teams = teamFactsOf({ ...move, before, after }, { member, timeline }, judge.teams);
  const read = { teamRoles: teamRoles(member), teams: teams.length > 0 ? teams : move.teams };
  const fields = { ...result, ...read, before, parts: differingParts(before, after) };
  if (sameAccess(now, after)) return { fields, finding: { kind: 'unchanged' } };
  const veto = judge.veto({ ...move, ...fields }, member);
  if (veto) return blocked(veto, partial, fields);
  return { fields, finding: partial ? { kind: 'half', partial } : { kind: 'toWrite' } };
}

/** Giving back can fail alone. Where a refusal cannot be traced to one role, none is given back. */
function conceding({ state }: Move, { access: now }: Member, timeline: Timeline, judge: Judge): Ending {
  const { refusals } = retryOf(state);
  const { roleIds, term } = judge;
  const bound = new Map(timeline.roleIds);
  const ending = endingAt(timeline, term.now, (key) =>
    roleIds
      ? !roleIds.has(key) || (bound.has(key) && bound.get(key) !== roleIds.get(key))
      : refusals > 0 && !now.customRoles.includes(key),
  );
  // Lower plans have no No access role, and Reader is the least that they take.
  const isCut = ending.access.role !== replayAt(timeline, term.now).role;
  return isCut && refusals > 1 ? { ...ending, access: { ...ending.access, role: 'reader' } } : ending;
}

/** An end gives back no team that will not have the member, or that has gained an admin role since they left it. */
function withoutClosedTeams(ending: Ending, move: Move, timeline: Timeline, judge: Judge): Ending {
  const known = timeline.teams ?? [];
  let access: Access = ending.access;
  const shortfalls = [...ending.shortfalls];
  for (const operation of teamOperationsOf({ before: timeline.seen, after: access }, GIVES)) {
    const teams = factsAbout([operation.team], [...known, ...judge.teams]);
    const newRoles = without(rolesOfTeams([operation.team], teams), rolesOfTeams([operation.team], known));
    const adminRole = newRoles.find((key) => isAdminRole(key, judge.policy));
    const blocker = blockerOn(operation, { ...move, teams });
    if (adminRole === undefined && !blocker?.isFinal) continue;
    const list = operation.action === 'join' ? 'teams' : 'grants';
    access = withItems(access, list, without(itemsOf(access, list), [operation.item]));
    const unreviewed = `The team ${quoted(operation.team)} has gained the admin role ${adminRole}, which nobody reviewed.`;
    shortfalls.push(blocker?.reason ?? unreviewed);
  }
  return { access, shortfalls };
}
