import { inSlices } from '../../common/inSlices.js';
import type { MemberIndex } from '../../launchdarkly/MemberDirectory.js';
import { isMove, pendingMoves } from '../entry.js';
import type { Ledger } from '../record/Ledger.js';
import { movesWithMissingRoles } from '../guard/missingRoles.js';
import type { Services } from '../Services.js';
import { protectionFor } from '../guard/protection.js';
import { reconcile } from './reconcile.js';

/** Reads a stored plan's members again, and settles the entries that no longer hold. It saves nothing. */
export async function recheckPlan(
  { launchDarkly, policy, account }: Services,
  ledger: Ledger,
): Promise<MemberIndex> {
  const protection = protectionFor(policy, await account.identity());
  // A member who had the access at plan time may have lost it, and must not be reported as having it.
  const listed = ledger.entries
    .filter(isMove)
    .filter(({ outcome, parts }) => outcome === 'PENDING' || (outcome === 'UNCHANGED' && parts.length > 0));
  const members = await launchDarkly.members.find(listed.map(({ memberId }) => memberId));
  await inSlices(listed, (move) =>
    ledger.edit(move, reconcile(move, members.byId.get(move.memberId), false, protection)),
  );
  for (const [move, reason] of await movesWithMissingRoles(pendingMoves(ledger.entries), launchDarkly)) {
    ledger.fail(move, reason);
  }
  await ledger.refreshWarnings();
  return members;
}
