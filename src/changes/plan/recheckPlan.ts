import { asksAnything } from '../../access/edit.js';
import type { MemberIndex } from '../../launchdarkly/MemberIndex.js';
import type { Term } from '../change.js';
import { effectiveMoves, isMove, pendingMoves } from '../entry.js';
import { failed, outcomeOf, WAITING } from '../entryState.js';
import { movesWithMissingRoles } from '../guard/missingRoles.js';
import { inTurns } from '../meaning/inTurns.js';
import { gainVeto } from '../meaning/onlyReduce.js';
import { involvesCustomRoles, type PolicyRead, tryReadPolicies } from '../meaning/readPolicies.js';
import { teamsGivenBy } from '../meaning/widenedTeams.js';
import { requireComparable, type Shown } from '../meaning/widenings.js';
import type { Ledger } from '../record/Ledger.js';
import { readSteadily } from '../record/readSteadily.js';
import type { Services } from '../Services.js';
import { afterReading } from '../temporary/foresee.js';
import { readTeamNews } from './readTeamNews.js';
import { reconcile } from './reconcile.js';

/**
 * Reads a stored plan's members again, and settles the entries that no longer hold. It saves nothing, so a read
 * that fails leaves the plan as it was.
 */
export async function recheckPlan(
  services: Services,
  ledger: Ledger,
  term: Term,
  isApproved: boolean,
): Promise<PolicyRead & { members: MemberIndex; shown: Shown }> {
  const startedAt = Date.now();
  const { launchDarkly, policy, protectedMembers, store } = services;
  const veto = await protectedMembers.protection(services.launchDarkly);
  // A member who had the access at plan time may have lost it, and must not be reported as having it.
  const listed = ledger.entries
    .filter(isMove)
    .filter(
      ({ state, edit }) =>
        state.phase === 'waiting' || (outcomeOf(state) === 'UNCHANGED' && asksAnything(edit)),
    );
  const ids = listed.map(({ memberId }) => memberId);
  const members = await readSteadily(services, () => launchDarkly.members.find(ids));
  const timelines = await store.timelines.of(ids);
  const needsRoles = listed.some(involvesCustomRoles) || ledger.change.onlyReduce;
  const read = needsRoles ? await tryReadPolicies(launchDarkly, startedAt) : { policies: new Map() };
  const meaning = await store.history.meaningOf(ledger.change);
  const shown = { policies: new Map(meaning?.policies), teams: teamsGivenBy(listed) };
  const judge = {
    gainVeto: ledger.change.onlyReduce && gainVeto(read.policies),
    changeId: ledger.change.id,
    term,
    policy,
    veto,
    teams: await readTeamNews(launchDarkly, listed, term),
    holdsAdminGrants: !isApproved && policy.requireApproval?.adminGrants,
  };
  const heldRoleIds = new Map<string, string>();
  await inTurns(listed, (move) => {
    const [member, timeline] = [members.byId.get(move.memberId), timelines.get(move.memberId)];
    for (const { key, id } of member?.customRoles ?? []) heldRoleIds.set(key, id);
    const { finding, fields } = member
      ? reconcile(move, member, timeline && afterReading(timeline, member, 0, move.before), judge)
      : ({ finding: { kind: 'gone' }, fields: undefined } as const);
    ledger.revise(move, { ...fields, state: WAITING });
    ledger.tell(move, { type: 'read', at: term.now, finding });
  });
  requireComparable(shown, effectiveMoves(ledger.entries), read);
  ledger.bindRoles(heldRoleIds);
  const pending = pendingMoves(ledger.entries);
  for (const [move, reason] of await movesWithMissingRoles(
    pending,
    ledger.change.roleIds,
    launchDarkly,
    startedAt,
  )) {
    ledger.tell(move, { type: 'stopped', verdict: failed(reason) });
  }
  await ledger.refreshWarnings();
  return { ...read, members, shown };
}
