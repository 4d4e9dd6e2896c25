import { differingParts } from '../../../access/access.js';
import { endingAt } from '../../../access/timeline/ending.js';
import { NONE } from '../../../common/NONE.js';
import { chunksOf } from '../../../common/page.js';
import type { OptionsInput } from '../../input/readOptions.js';
import { type Caller, type ChangeResult, EXPIRY_ACTOR } from '../../model/change.js';
import type { MemberTimer } from '../../model/ChangeStore.js';
import { idsOf } from '../../model/entry.js';
import { WAITING } from '../../model/entryState.js';
import type { Intent } from '../../model/intent.js';
import { emptyEntry } from '../../plan/Plan.js';
import type { Planner } from '../../plan/Planner.js';
import type { Services } from '../../services/Services.js';

type Submit = (caller: Caller, planner: Planner, options: OptionsInput) => Promise<ChangeResult>;

/** They are recorded together, so that their runs start together and share their reads. */
const AT_ONCE = 25;

/** Starts an expiry for each change with timers that are due, and that no expiry is working on. */
export async function submitExpiries(services: Services, submit: Submit): Promise<void> {
  const { store, stopping, clock } = services;
  for (const ids of chunksOf(await store.timelines.overdueChanges(clock.now()), AT_ONCE)) {
    if (!stopping.aborted) await Promise.all(ids.map((id) => submitExpiry(services, submit, id)));
  }
}

async function submitExpiry({ store, log, clock }: Services, submit: Submit, id: string): Promise<void> {
  const change = await store.history.change(id);
  // A temporary change that is still running stops at its next step.
  if (!change || (change.status === 'RUNNING' && (change.revertAt ?? Infinity) <= clock.now())) return;
  const { requestId, id: changeId } = change;
  try {
    // Counted first: two replicas that see the same timers then use the same key, and make one expiry.
    const earlier = await store.history.countExpiriesOf(id);
    const timers = await store.timelines.unattended(id, clock.now());
    if (timers.length === 0) return;
    const isLateWrite = timers.every(({ endsAt }) => endsAt !== change.revertAt);
    const comment = isLateWrite
      ? `A write of change ${id} landed late, over a later change`
      : `Temporary access from change ${id} has ended`;
    const options = { comment, idempotencyKey: earlier === 0 ? id : `${id} ${earlier + 1}`, waitSeconds: 0 };
    const caller = { actor: { name: EXPIRY_ACTOR, groups: [] }, requestId };
    const result = await submit(caller, expiryPlanner(id, timers, clock.now()), options);
    if (!result.change) throw new Error(result.userErrors.map(({ message }) => message).join(' '));
  } catch (err) {
    log.error({ err, requestId, changeId }, 'temporary access is overdue: its expiry cannot be planned yet');
  }
}

/** Plans from the store alone, with members as they were last seen, so that an end is on record even in an outage. */
function expiryPlanner(id: string, timers: readonly MemberTimer[], now: number): Planner {
  const intent: Intent = { kind: 'expire', edit: {}, undoes: { changes: [id], endedBy: now } };
  return {
    kind: 'revertChange',
    intent,
    input: id,
    listed: 0,
    async fill({ services: { store }, plan }) {
      plan.details.revertOf = id;
      const timelines = await store.timelines.of(idsOf(timers));
      for (const { memberId, email } of timers) {
        const timeline = timelines.get(memberId);
        if (!timeline) continue;
        const [before, after] = [timeline.seen, endingAt(timeline, now).access];
        for (const [key, roleId] of timeline.roleIds) plan.roleIds.set(key, roleId);
        const [parts, teams] = [differingParts(before, after), timeline.teams ?? NONE];
        const move = { memberId, email, before, after, parts, teams };
        plan.entries.push({ ...emptyEntry(plan.entries.length, intent), ...move, state: WAITING });
      }
    },
  };
}
