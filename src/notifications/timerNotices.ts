import { sameAccess } from '../access/access.js';
import { endingAt } from '../access/timeline/ending.js';
import { EMAILS_KEPT, keyOf } from '../changes/impact/groupMoves.js';
import { inTurns } from '../changes/impact/inTurns.js';
import type { Change } from '../changes/model/change.js';
import type { MemberTimer } from '../changes/model/ChangeStore.js';
import { remember } from '../common/remember.js';
import { isKeptAnotherWay } from './keptAnotherWay.js';
import { type Notice, noticeOf } from './notices.js';
import type { NoticeStore } from './NoticeStore.js';

const SOON_MS = 15 * 60_000;
/** An end takes a moment, and a retry or two, without anything being wrong. */
const GRACE_MS = 30_000;

/** The notices that the time has brought on, for each change once. `told` holds the IDs of those that are stored already. */
export async function timerNotices(
  store: NoticeStore,
  now: number,
  told: ReadonlySet<string>,
): Promise<Notice[]> {
  const notices: Notice[] = [];
  for (const [id, endsAt] of await store.timelines.endingBy(now + SOON_MS)) {
    const change = await store.history.change(id);
    if (!change) continue;
    const isOverdue = endsAt <= now - GRACE_MS;
    // Short access is not announced as ending the moment that it is given.
    const isSoon = endsAt > now && endsAt - now <= (endsAt - change.createdAt) / 2;
    const type = isOverdue ? 'temporary_access.overdue' : 'temporary_access.ending_soon';
    if (!(isOverdue || isSoon) || told.has(noticeOf(type, change, now).id)) continue;
    const { nodes } = await store.timelines.timers({ changeId: id });
    const timers = await endingSomething(store, change, nodes, now);
    if (timers.length === 0) continue;
    const reason = timers.find(({ setback }) => setback)?.setback ?? undefined;
    notices.push(
      noticeOf(type, change, now, {
        endsAt: new Date(endsAt).toISOString(),
        members: timers.slice(0, EMAILS_KEPT).flatMap(({ email }) => email ?? []),
        memberCount: timers.length,
        reason,
      }),
    );
  }
  return notices;
}

/** Those for whom the end will change something. One that is late is a fault, whatever else they have. */
async function endingSomething(
  store: NoticeStore,
  change: Change,
  timers: readonly MemberTimer[],
  now: number,
): Promise<MemberTimer[]> {
  const timelines = await store.timelines.of(timers.map(({ memberId }) => memberId));
  const policies = new Map((await store.history.meaningOf(change))?.policies);
  const kept = new Map<string, boolean>();
  const ending: MemberTimer[] = [];
  await inTurns(timers, (timer) => {
    const { memberId, endsAt } = timer;
    const timeline = timelines.get(memberId);
    if (!timeline) return;
    const before = endsAt > now ? endingAt(timeline, endsAt - 1).access : timeline.seen;
    const shift = { before, after: endingAt(timeline, Math.max(endsAt, now)).access };
    if (sameAccess(shift.before, shift.after)) return;
    const key = `${keyOf(shift)}\n${timeline.teamRoles.join()}`;
    if (endsAt > now && remember(kept, key, () => isKeptAnotherWay(shift, timeline, policies))) return;
    ending.push(timer);
  });
  return ending;
}
