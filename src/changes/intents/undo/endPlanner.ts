import { isDeepStrictEqual } from 'node:util';
import { type Timeline, timersOf } from '../../../access/timeline/Timeline.js';
import { inSlices } from '../../../common/inSlices.js';
import type { Maybe } from '../../../common/Problems.js';
import type { Change } from '../../model/change.js';
import { isMove } from '../../model/entry.js';
import type { Planner, Planning } from '../../plan/Planner.js';
import { askedAgain } from '../extendPlanner.js';
import { endedChange, entriesOf, type Listed, listedIds } from './revertPlanner.js';
import { addUndo, byReplay, presentsOf, UNDO, withLockOuts } from './undo.js';

const NOT_TEMPORARY = 'An end cannot itself be temporary. Leave out durationMinutes and revertAt.';
const NOTHING_TO_END = 'There is no temporary access to end here: it has ended already, or there was none.';

/** Ends temporary access now: a change's with all its extensions, or all that some members have. */
export function endPlanner(id: Maybe<string>, memberIds: Listed): Planner {
  return {
    kind: 'endTemporaryAccess',
    intent: UNDO,
    input: [id?.trim(), memberIds],
    listed: memberIds?.length ?? 0,
    async fill(planning) {
      const { services, lookup, problems, plan, term } = planning;
      const { store } = services;
      if (term.endsAt !== null) problems.invalid(['options'], NOT_TEMPORARY);
      const { ids, grant } = await chosen(id, memberIds, planning);
      if (problems.any) return;
      const timelines = await store.timelines.of(ids);
      const changes = new Map<string, Change | undefined>();
      for (const { change } of [...timelines.values()].flatMap(timersOf)) {
        if (!changes.has(change)) changes.set(change, await store.history.change(change));
      }
      const members = await lookup.index([...timelines.keys()]);
      const presentOf = await presentsOf(planning, timelines, true);
      await inSlices([...timelines], ([memberId, stored]) => {
        const member = members.byId.get(memberId);
        const timers = timersOf(stored).filter(
          ({ change }) => grant?.(changes.get(change), memberId, stored) ?? true,
        );
        if (!member || timers.length === 0) return;
        const present = presentOf(member, stored.seen);
        const intent = byReplay({ changes: timers.map(({ change }) => change) }, present);
        // Each grant lasts until its last extension's end.
        const ends = new Map(
          timers.map(({ change, endsAt }) => [changes.get(change)?.extensionOf ?? change, endsAt]),
        );
        for (const [key, roleId] of present.timeline?.roleIds ?? []) plan.roleIds.set(key, roleId);
        if (intent) addUndo(plan, member, { ...intent, endsAt: Math.min(...ends.values()) });
      });
      plan.afterProjection = () => withLockOuts(planning, ({ intent }) => intent.undoes?.changes ?? []);
      if (plan.entries.length === 0) {
        problems.add('INVALID_STATE', [grant ? 'id' : 'memberIDs'], NOTHING_TO_END);
      }
    },
  };
}

interface Chosen {
  readonly ids: readonly string[];
  /** Tells the changes that make up the grant which was named, if one was. */
  readonly grant?: (change: Change | undefined, memberId: string, timeline: Timeline) => boolean;
}

async function chosen(id: Maybe<string>, memberIds: Listed, planning: Planning): Promise<Chosen> {
  const { services, lookup, problems, plan } = planning;
  if (typeof id !== 'string') {
    if (!memberIds) problems.invalid(['id'], 'Say what to end: give id, memberIDs or both.');
    const members = memberIds ? await lookup.members(listedIds(memberIds, problems)) : [];
    return { ids: members.flatMap((member) => member?.id ?? []) };
  }
  const named = await endedChange(id, planning);
  if (!named) return { ids: [] };
  plan.details.revertOf = named.id;
  plan.originSeq = named.seq;
  const entries = entriesOf(memberIds, await services.store.history.allEntries(named), problems);
  const moves = new Map(entries.filter(isMove).map((move) => [move.memberId, move]));
  const first = named.extensionOf ?? named.id;
  const grant: Chosen['grant'] = (change, memberId, { steps }) => {
    if (!change || (change.extensionOf ?? change.id) === first) return change !== undefined;
    // An extension of format 2 does not say what it extends, but asks for the very same.
    const move = change.format < 3 && change.kind === 'extendChange' && moves.get(memberId);
    const edit = move && askedAgain(move.intent.edit, move);
    return steps.some((step) => step.change === change.id && isDeepStrictEqual(step.edit, edit));
  };
  return { ids: [...moves.keys()], grant };
}
