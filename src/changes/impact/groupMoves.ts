import { type Access, sameList } from '../../access/access.js';
import type { Shift } from '../../access/update.js';
import { inSlices } from '../../common/inSlices.js';
import { remember } from '../../common/remember.js';
import { hasTeams, type Move } from '../model/entry.js';
import type { MoveGroup } from '../model/Meaning.js';

export const EMAILS_KEPT = 5;

/** Largest first. */
export async function groupMoves(moves: readonly (Move & Pick<MoveGroup, 'at'>)[]): Promise<MoveGroup[]> {
  const groups = new Map<string, MoveGroup>();
  await inSlices(moves, (move) => {
    const { before, after, parts, at, teamRoles, teams, email } = move;
    const key = at === undefined ? keyOf(move) : `${keyOf(move)}\n${at}`;
    const group = remember(groups, key, () => ({ before, after, parts, at, variants: [], memberCount: 0 }));
    group.memberCount += 1;
    let variant = group.variants.find(
      (each) => sameList(each.teamRoles, teamRoles) && hasTeams(each) === hasTeams(move),
    );
    if (!variant) group.variants.push((variant = { teamRoles, teams, memberCount: 0, emails: [] }));
    if (variant.memberCount++ < EMAILS_KEPT && email) variant.emails?.push(email);
  });
  return largestFirst(groups.values());
}

export function keyOf({ before, after }: Shift): string {
  return `${textOf(before)}\n${textOf(after)}`;
}

function textOf({ role, customRoles, roleAttributes, teams, grants }: Access): string {
  const isPlain = !teams && roleAttributes.length === 0;
  return `${role} ${customRoles.join()} ${isPlain ? '' : JSON.stringify([roleAttributes, teams, grants])}`;
}

export function largestFirst<Group extends { memberCount: number }>(groups: Iterable<Group>): Group[] {
  return [...groups].toSorted((a, b) => b.memberCount - a.memberCount);
}
