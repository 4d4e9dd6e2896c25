import type { Lock } from '../../store/Backend.js';
import type { NewBatch } from '../change.js';
import type { Ledger } from '../record/Ledger.js';
import type { Services } from '../Services.js';
import type { Refusals } from './Refusals.js';
import type { Verifier } from './Verifier.js';
import type { Task, Worklist } from './Worklist.js';

/** What the two ways of sending a batch share. */
export interface Sending {
  readonly services: Services;
  readonly ledger: Ledger;
  readonly worklist: Worklist;
  readonly verifier: Verifier;
  readonly refusals: Refusals;
}

/** Nothing may be sent unless this has succeeded: after a crash, the intent is how we know whom to read. */
export async function recordIntent(
  ledger: Ledger,
  lock: Lock,
  tasks: readonly Task[],
  batch: Omit<NewBatch, 'memberIds'>,
): Promise<void> {
  await ledger.save({ sending: { ...batch, memberIds: tasks.map(({ move }) => move.memberId) } });
  lock.assertHeld();
}

export function markUpdated({ ledger, refusals }: Sending, task: Task): void {
  ledger.markUpdated(task.move);
  refusals.accepted(task);
}
