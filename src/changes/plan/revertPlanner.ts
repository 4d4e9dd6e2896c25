import { type Access, sameAccess, sortedSet } from '../../access/access.js';
import { isHalfApplied, writtenParts } from '../../access/update.js';
import { type Entry, hasRun } from '../../store/records.js';
import { isMove, type Move, pendingMoves, REASONS } from '../entries.js';
import { changeNotFound } from '../input/Problems.js';
import { movesWithMissingRoles } from '../missingRoles.js';
import type { Target } from './Plan.js';
import type { Planner } from './Planner.js';

/** Gives the members whom a change updated, or may have, their earlier access back. */
export function revertPlanner(id: string): Planner {
  return {
    kind: 'revertChange',
    input: id.trim(),
    async fill({ pipeline: { store, launchDarkly }, lookup, problems, plan }) {
      const original = await store.history.change(id.trim());
      if (!original) return void problems.errors.push(changeNotFound(id));
      if (!hasRun(original)) {
        const remedy =
          original.status === 'RUNNING' ? 'Cancel it, or wait until it ends.' : 'It has written nothing.';
        return problems.add(
          'INVALID_STATE',
          ['id'],
          `This change is ${original.status}, so it cannot be reverted. ${remedy}`,
        );
      }
      plan.revertOf = original.id;
      plan.relative = original.relative;
      for (const [key, roleId] of original.roleIds) plan.roleIds.set(key, roleId);

      const written = (await store.history.allEntries(original.seq)).filter(mayHaveBeenWritten);
      const members = await lookup.index(written.flatMap(({ memberId }) => memberId ?? []));
      for (const entry of written) {
        const member = members.byId.get(entry.memberId ?? '');
        if (!member) {
          plan.addMissing({ by: 'id', value: entry.memberId ?? '' }, entry.email);
        } else if (!isMove(entry)) {
          plan.addRefused(
            member,
            {},
            'FAILED',
            'This member joined while the change ran, so their earlier access is not on record.',
          );
        } else if (original.relative) {
          plan.add(member, undoRoles(entry, member.access));
        } else {
          const { target, editedSince } = restore(entry, member.access);
          if (editedSince) plan.addRefused(member, target, 'CONFLICT', REASONS.conflict);
          else plan.add(member, target);
        }
      }
      for (const [move, reason] of await movesWithMissingRoles(pendingMoves(plan.entries), launchDarkly)) {
        Object.assign(move, { outcome: 'FAILED', reason });
      }
    },
  };
}

function mayHaveBeenWritten({ outcome, leftAs }: Entry): boolean {
  return outcome === 'UPDATED' || outcome === 'UNKNOWN' || leftAs !== null;
}

/** Takes away the roles that were added and gives back those that were removed, whatever else has changed. */
function undoRoles({ before, after }: Move, now: Access): Target {
  const added = after.customRoles.filter((key) => !before.customRoles.includes(key));
  const removed = before.customRoles.filter((key) => !after.customRoles.includes(key));
  return { customRoles: sortedSet([...now.customRoles.filter((key) => !added.includes(key)), ...removed]) };
}

function restore(move: Move, now: Access): { target: Target; editedSince: boolean } {
  const { before, after, leftAs, outcome } = move;
  // A write that landed whole left the custom roles that it was not asked to change. Half a write may have wiped them.
  const parts = writtenParts(move).filter((part) => outcome !== 'UPDATED' || move.parts.includes(part));
  const isOurs =
    sameAccess(now, leftAs ?? after, parts) || (outcome === 'UNKNOWN' && isHalfApplied(move, now));
  return {
    target: Object.fromEntries(parts.map((part) => [part, before[part]])),
    editedSince: !isOurs && !sameAccess(now, before, parts),
  };
}
