import { sameAccess } from '../../access/access.js';
import { accessLike, type Member } from '../../access/member.js';
import { showsBefore, withShown, writtenParts } from '../../access/update.js';
import { pause } from '../../common/Clock.js';
import { MemberIndex } from '../../launchdarkly/MemberIndex.js';
import { READ_LAG_MS, REREAD_MS } from '../../launchdarkly/timing.js';
import { UpstreamError } from '../../launchdarkly/UpstreamError.js';
import type { RecentWrite } from '../model/ChangeStore.js';
import type { Services } from './Services.js';

type Found = MemberIndex | readonly Member[];
type MemberTest = (member: Member) => boolean;

interface Reader {
  /** A run's entries allow for the lag of their own writes, and so of all before them. */
  readonly own?: { readonly changeSeq: number; readonly writtenAt: (memberId: string) => number };
  /** A timeline allows for a lost write, but may have closed by the time that a plan is applied. */
  readonly mayBeKept?: boolean;
  /** Whether nothing would be written to the member by this read, so that no later write would mend a wrong one. */
  readonly needsNothing?: MemberTest;
}

/**
 * Reads members, and again once reads show the writes that we have just made. Taken at its word, a read that lags
 * would have a plan undo such a write, or a timeline call it an outside edit.
 */
export async function readSteadily<Result extends Found>(
  services: Services,
  read: () => Promise<Result>,
  { own, mayBeKept, needsNothing = () => false }: Reader = {},
): Promise<Result> {
  const { store, clock } = services;
  // Writes that come after the first read are caught under the write lock.
  for (const until = clock.now() + READ_LAG_MS; ;) {
    const readAt = clock.now();
    const found = await read();
    if (readAt >= until || (Array.isArray(found) && found.length === 0)) return found;
    let index: MemberIndex | undefined;
    const members = (): ReadonlyMap<string, Member> =>
      (index ??= found instanceof MemberIndex ? found : MemberIndex.of(found)).byId;
    const memberIds = (): string[] => [...members().keys()];
    const search = { memberIds, exceptChangeSeq: own?.changeSeq, withLost: mayBeKept };
    const writes = await store.recentWrites.around(readAt, clock.now(), search);
    const others = own ? writes.filter(({ memberId, at }) => at > own.writtenAt(memberId)) : writes;
    const unseen = others.length > 0 ? lastUnseen(others, members(), readAt, needsNothing) : undefined;
    if (!unseen) return found;
    await untilShown(services, unseen, needsNothing);
  }
}

/** For a filtered list, which leaves out with no sign whoever a lagging write would bring in. */
export async function awaitLastWrite(services: Services): Promise<void> {
  const now = services.clock.now();
  const [last] = await services.store.recentWrites.around(now, now, {});
  if (last) await readSteadily(services, () => services.launchDarkly.members.find([last.memberId]));
}

async function untilShown(services: Services, write: RecentWrite, needsNothing: MemberTest): Promise<void> {
  const { clock, stopping, launchDarkly, holdsLock } = services;
  for (let left = READ_LAG_MS; left > 0; left -= REREAD_MS) {
    if (holdsLock || stopping.aborted) throw UpstreamError.lagging();
    await pause(clock, Math.min(REREAD_MS, write.at + READ_LAG_MS - clock.now()), stopping);
    if (clock.now() >= write.at + READ_LAG_MS) return;
    const readAt = clock.now();
    const { byId } = await launchDarkly.members.find([write.memberId]);
    if (!lastUnseen([write], byId, readAt, needsNothing)) return;
  }
}

/** Of the writes, oldest first, the last whose member still shows what they had before it. */
function lastUnseen(
  writes: readonly RecentWrite[],
  members: ReadonlyMap<string, Member>,
  readAt: number,
  needsNothing: MemberTest,
): RecentWrite | undefined {
  const judged = new Set<string>();
  return writes.findLast((write) => {
    const member = members.get(write.memberId);
    // A write is planned from a read that shows those before it, so only a member's last one can lag.
    const isLast = member && !judged.has(member.id);
    judged.add(write.memberId);
    if (!isLast) return false;
    const now = accessLike(member, write.after);
    if (showsBefore(write, now)) return true;
    // Anything else may be an outside edit that the write has overwritten. Most often it came later, so the wait is short.
    const isEarly = readAt < write.at + REREAD_MS;
    if (isEarly && !sameAccess(now, write.after, writtenParts({ ...write, parts: [] }))) return true;
    // A write can set a base role that it does not change.
    const shown = { ...withShown(write.before, write, now), role: now.role };
    return !sameAccess(shown, write.after) && needsNothing(member);
  });
}
