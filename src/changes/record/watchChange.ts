import type { Change, Status } from '../model/change.js';
import type { Services } from '../services/Services.js';

/** A notification between replicas can be lost with its connection, so watchers also look this often. */
const POLL_MS = 1000;

const OPEN: readonly Status[] = ['PLANNED', 'AWAITING_APPROVAL', 'RUNNING'];

/** The change now, then whenever its status or counts move, until it ends or the signal is aborted. */
export async function* watchChange(
  services: Services,
  id: string,
  signal?: AbortSignal,
): AsyncGenerator<Change> {
  let shown: string | undefined;
  for (;;) {
    // Listening starts before the read, so that an update between the two is not missed.
    const update = nextUpdate(services, id, POLL_MS, signal);
    try {
      const change = await services.store.history.change(id);
      if (!change) return;
      const state = JSON.stringify([change.status, change.counts]);
      if (state !== shown) yield change;
      shown = state;
      if (!OPEN.includes(change.status) || signal?.aborted || services.stopping.aborted) return;
      await update.arrived;
    } finally {
      update.cancel();
    }
  }
}

/** The change once it has stopped running, or as it is at the deadline. */
export async function waitForChange(services: Services, change: Change, deadline: number): Promise<Change> {
  if (change.status !== 'RUNNING' || deadline <= Date.now()) return change;
  const timeUp = AbortSignal.timeout(Math.max(0, Math.ceil(deadline - Date.now())));
  let latest = change;
  try {
    for await (latest of watchChange(services, change.id, timeUp));
  } catch (err) {
    // The change is on record, so the caller must get its ID whatever happens to the store now.
    const { requestId, id: changeId } = change;
    services.log.error({ err, requestId, changeId }, 'cannot read the change');
  }
  return latest;
}

/** Resolves when the change is updated, the time is up, the signal is aborted or the server stops. */
export function nextUpdate(
  { store, stopping, clock }: Services,
  id: string,
  milliseconds: number,
  signal?: AbortSignal,
): { arrived: Promise<void>; cancel: () => void } {
  let resolve: () => void;
  const arrived = new Promise<void>((done) => (resolve = done));
  const wake = (): void => {
    cancelTimer();
    store.updates.off(id, wake);
    stopping.removeEventListener('abort', wake);
    signal?.removeEventListener('abort', wake);
    resolve();
  };
  const cancelTimer = clock.after(stopping.aborted ? 0 : milliseconds, wake);
  store.updates.on(id, wake);
  stopping.addEventListener('abort', wake);
  signal?.addEventListener('abort', wake);
  return { arrived, cancel: wake };
}
