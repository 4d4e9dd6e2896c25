import { type Access, rankOf, sameAccess } from '../access/access.js';
import { applyEdit, editBetween } from '../access/edit.js';
import { among, itemsOf, LISTS, withItems, without } from '../access/lists.js';
import { fullAccess } from '../access/member.js';
import { reversed, type Shift, unmasksBaseRole } from '../access/update.js';
import { conflict } from '../changes/model/verdict.js';
import type { Planner, Planning } from '../changes/plan/Planner.js';
import { quoted } from '../common/wording.js';
import { gainedBy, givenBy, holdingsOf } from './holdings.js';
import { keepLockOuts } from './keepLockOuts.js';
import type { OutsideEdit } from './model.js';
import type { WatchServices } from './WatchServices.js';

const EDITED_SINCE = "The member's base role has been changed again since this edit. That change was kept.";
const TAKEN_SINCE = 'A later change took away what this would give back. That change was kept.';
const WAS_TEMPORARY =
  'The edit took away temporary access, which this would give back for good. Give durationMinutes or revertAt, or change the member directly.';

export function editNotFound(id: string): string {
  return `There is no outside edit with the ID ${quoted(id)}.`;
}

/** Takes back just what an outside edit changed for its member. */
export function revertEditPlanner(watch: WatchServices, id: string): Planner {
  return {
    kind: 'revertOutsideEdit',
    input: id,
    listed: 1,
    async fill(planning) {
      const edit = await watch.store.edits.find(id);
      if (edit) await fill(watch, edit, planning);
      else planning.problems.invalid(['id'], editNotFound(id));
    },
  };
}

async function fill(watch: WatchServices, edit: OutsideEdit, planning: Planning): Promise<void> {
  const { lookup, plan, problems, term } = planning;
  const { key, before, after } = edit;
  if (!before || !after) return problems.add('INVALID_STATE', ['id'], whyNot(edit));
  await keepLockOuts(key, planning);
  const givenBack = without(before.customRoles, after.customRoles).map((value) => ({ value, path: ['id'] }));
  (await lookup.roleFinder(givenBack))(givenBack);
  const member = (await lookup.index([key])).byId.get(key);
  if (!member) return plan.addMissing({ by: 'id', value: key }, edit.people[0]?.email);

  const temporary = term.endsAt === null ? await watch.store.ownWrites.temporary(key, edit.since) : [];
  const shift = { before: after, after: withoutTemporary({ before, after }, temporary) };
  // Without a temporary custom role, the base role comes into force early. Only a reader's is harmless.
  const unmasksMore = without(gainedBy(shift), [...holdingsOf(before), 'role reader']).length > 0;
  const had = fullAccess(member);
  const move = { before: had, after: applyEdit(editBetween(shift), had) };
  const isRoleEdited = ![before.role, after.role].includes(had.role);
  const unmasksEdit = unmasksBaseRole(move) && rankOf(had.role) > rankOf(before.role);
  const taken = (await watch.store.ownWrites.asked(key, edit.noticedAt)).map(reversed).flatMap(givenBy);
  const reason =
    (isRoleEdited && (before.role !== after.role || unmasksEdit) && EDITED_SINCE) ||
    (among(givenBy(move), taken).length > 0 && TAKEN_SINCE) ||
    ((unmasksMore || sameAccess(shift.before, shift.after)) && WAS_TEMPORARY);
  if (reason) plan.addRefused(member, editBetween(shift), conflict(reason));
  else plan.add(member, editBetween(shift));
}

/** What the member had before the edit, less the temporary access that it took, which would now stay for good. */
function withoutTemporary({ before, after }: Shift, temporary: readonly Shift[]): Access {
  return LISTS.reduce(
    (access, list) => {
      const lent = temporary.flatMap((step) =>
        without(itemsOf(step.after, list), itemsOf(step.before, list)),
      );
      const taken = without(itemsOf(before, list), itemsOf(after, list));
      return withItems(access, list, without(itemsOf(before, list), among(taken, lent)));
    },
    { ...before, role: standingRole({ before, after }, temporary) },
  );
}

/** The base role beneath any temporary ones. */
function standingRole({ before, after }: Shift, temporary: readonly Shift[]): string {
  if (after.role === before.role) return before.role;
  return temporary
    .toSorted((a, b) => rankOf(b.after.role) - rankOf(a.after.role))
    .reduce(
      (role, step) =>
        step.after.role === role && rankOf(step.before.role) < rankOf(role) ? step.before.role : role,
      before.role,
    );
}

function whyNot({ kind, key, after }: OutsideEdit): string {
  if (kind !== 'member') {
    return `This edit is to the ${kind} ${quoted(key)}, and Rolecall only changes members. Undo it in LaunchDarkly.`;
  }
  return after
    ? 'This member joined the account, and Rolecall cannot remove members. Use lockOutMembers to take their access.'
    : 'This member left the account, and Rolecall cannot invite members. Invite them in LaunchDarkly.';
}
