import { type Access, sameAccess, sortedSet, withTarget } from '../../access/access.js';
import { baseRoleInForce } from '../../access/effectiveRoles.js';
import { inSlices } from '../../common/inSlices.js';
import { isHalfApplied, writtenParts } from '../../access/update.js';
import { type Change, type Entry, hasRun } from '../change.js';
import { isMove, type Move, pendingMoves, REASONS } from '../entry.js';
import { changeNotFound } from '../input/Problems.js';
import { movesWithMissingRoles } from '../guard/missingRoles.js';
import type { Policy } from '../guard/policy.js';
import { limitsOf, mayGrantBaseRole } from '../guard/leastPrivilege.js';
import type { Target } from './Plan.js';
import type { Planner } from './Planner.js';

/**
 * Gives the members whom a change updated, or may have, their earlier access back.
 * An `unattended` revert ends temporary access, and nobody reviews it.
 */
export function revertPlanner(id: string, { unattended = false } = {}): Planner {
  return {
    kind: 'revertChange',
    input: id.trim(),
    listed: 0,
    async fill({ services: { store, launchDarkly, policy }, lookup, problems, plan }) {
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
      await inSlices(written, (entry) => {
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
        } else {
          const { target, editedSince } = (original.relative ? undoRoles : restore)(entry, member.access);
          const exposed = unattended ? exposedRole(entry, member.access, target, original, policy) : null;
          if (editedSince) plan.addRefused(member, target, 'CONFLICT', REASONS.conflict);
          else if (exposed) {
            plan.addRefused(
              member,
              target,
              'CONFLICT',
              `After edits made since, this would put the base role ${exposed} in force.`,
            );
          } else plan.add(member, target);
        }
      });
      for (const [move, reason] of await movesWithMissingRoles(pendingMoves(plan.entries), launchDarkly)) {
        Object.assign(move, { outcome: 'FAILED', reason });
      }
    },
  };
}

interface Undoing {
  readonly target: Target;
  readonly editedSince: boolean;
}

function mayHaveBeenWritten({ outcome, leftAs }: Entry): boolean {
  return outcome === 'UPDATED' || outcome === 'UNKNOWN' || leftAs !== null;
}

/** Takes away the roles that were added and gives back those that were removed, whatever else has changed. */
function undoRoles({ before, after }: Move, now: Access): Undoing {
  const added = after.customRoles.filter((key) => !before.customRoles.includes(key));
  const removed = before.customRoles.filter((key) => !after.customRoles.includes(key));
  const customRoles = sortedSet([...now.customRoles.filter((key) => !added.includes(key)), ...removed]);
  return { target: { customRoles }, editedSince: false };
}

function restore(move: Move, now: Access): Undoing {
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

/**
 * Edits to other parts can make a revert unmask a base role that the member did not have in force before.
 * With no approval and no limits on the revert, that would be a way round both.
 */
function exposedRole(
  move: Move,
  now: Access,
  target: Target,
  { participants }: Change,
  policy: Policy,
): string | null {
  const role = baseRoleInForce(withTarget(now, target));
  if (role === null || role === baseRoleInForce(move.before) || role === baseRoleInForce(now)) return null;
  const limits = participants.flatMap((actor) => limitsOf(policy, actor));
  return role === 'admin' || !limits.every((each) => mayGrantBaseRole(each, role)) ? role : null;
}
