import { EXPIRY_ACTOR } from '../expiryActor.js';
import type { Services } from '../Services.js';
import { revertPlanner } from '../plan/revertPlanner.js';
import type { Submissions } from '../Submissions.js';

/**
 * Reverts each change whose `revertAt` has come. The change's ID is the idempotency key, which makes it
 * happen once across restarts and replicas. One that cannot be planned now stays due.
 */
export async function endTemporaryAccess(services: Services, submissions: Submissions): Promise<void> {
  const { store, log, stopping } = services;
  for (const change of await store.history.dueExpiries(Date.now())) {
    if (stopping.aborted) return;
    const { id, requestId } = change;
    try {
      const caller = { actor: { name: EXPIRY_ACTOR, groups: [] }, requestId };
      const options = {
        idempotencyKey: id,
        comment: `Temporary access from change ${id} has ended`,
        waitSeconds: 0,
      };
      const result = await submissions.submit(caller, revertPlanner(id, { unattended: true }), options);
      if (!result.change) throw new Error(result.userErrors.map(({ message }) => message).join(' '));
      await store.clearExpiry(change);
    } catch (error) {
      log.error(
        { err: error, requestId, changeId: id },
        'temporary access is overdue: its revert cannot be planned yet',
      );
    }
  }
}
