import type { Edit, ListEdit } from '../../access/edit.js';
import { itemsOf, type List, LISTS, without } from '../../access/lists.js';
import type { Shift } from '../../access/update.js';
import { inSlices } from '../../common/inSlices.js';
import type { Maybe } from '../../common/Problems.js';
import { visible } from '../../common/typedText.js';
import { findChange } from '../input/Lookup.js';
import { idsOf, isMove } from '../model/entry.js';
import type { Planner } from '../plan/Planner.js';
import { LOCK_OUT } from './lockOut.js';

const HAS_ENDED =
  'None of these members has temporary access from this change any more. Grant the access anew.';

/** Asks again for what a temporary change asked, for those whose timer is still pending. The guards judge it as a new grant. */
export function extendPlanner(id: string, memberIds: Maybe<readonly string[]>): Planner {
  return {
    kind: 'extendChange',
    input: [id.trim(), memberIds],
    listed: memberIds?.length ?? 0,
    async fill({ services: { store }, lookup, problems, plan, term }) {
      const original = await findChange(id, store, problems);
      if (!original) return;
      if (term.endsAt === null) {
        return problems.invalid(['options'], 'Give the new end, as durationMinutes or revertAt.');
      }
      const wanted = memberIds && new Set(memberIds.map(visible));
      const moves = (await store.history.allEntries(original))
        .filter(isMove)
        .filter(({ memberId }) => wanted?.has(memberId) ?? true);
      const timelines = await store.timelines.of(idsOf(moves));
      const members = await lookup.index([...timelines.keys()]);
      plan.originSeq = original.seq;
      plan.details.extensionOf = original.extensionOf ?? original.id;
      if (original.intent.kind === 'lockOut') plan.intent = LOCK_OUT;
      for (const [key, roleId] of original.roleIds) plan.roleIds.set(key, roleId);
      await inSlices(moves, (move) => {
        const steps = timelines.get(move.memberId)?.steps ?? [];
        const step = steps.find(
          (each) => each.change === original.id && each.landed && (each.endsAt ?? 0) > term.now,
        );
        const member = members.byId.get(move.memberId);
        if (step && member) plan.add(member, askedAgain(step.edit, move));
      });
      if (plan.entries.length === 0) problems.add('INVALID_STATE', ['id'], HAS_ENDED);
    },
  };
}

/** Repeating a whole list would not extend it, so what the list gave and took is named. */
export function askedAgain(edit: Edit, { before, after }: Shift): Edit {
  const lists = LISTS.flatMap((list): [List, ListEdit][] => {
    const asked = edit[list];
    if (asked?.how !== 'replace' || asked.add.length + asked.repeat.length === 0) return [];
    const remove = without(itemsOf(before, list), itemsOf(after, list));
    return [[list, { how: 'merge', add: asked.add, remove }]];
  });
  const role = edit.role?.how === 'restate' ? ({ ...edit.role, how: 'set' } as const) : edit.role;
  return { ...edit, ...(role && { role }), ...Object.fromEntries(lists) };
}
