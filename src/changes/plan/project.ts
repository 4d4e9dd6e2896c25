import { type Access, TEAM_PARTS, withParts } from '../../access/access.js';
import { pinned } from '../../access/edit.js';
import { accessLike, type Member, teamRoles } from '../../access/member.js';
import { snapshotsIn } from '../../access/teams.js';
import { projectionsOf } from '../../access/timeline/ending.js';
import { observe, stepFor } from '../../access/timeline/observe.js';
import type { Timeline } from '../../access/timeline/Timeline.js';
import { asksAnything, withRoleIds, withTeamSnapshots } from '../../access/timeline/Timeline.js';
import type { Term } from '../model/change.js';
import type { Entry, Move } from '../model/entry.js';

/** The timeline, once it has taken in a read of its member. It names teams from now on if `like` does. */
export function afterReading(timeline: Timeline, member: Member, readAt: number, like?: Access): Timeline {
  const now = accessLike(member, timeline.seen.teams || !like ? timeline.seen : like);
  const widened = (access: Access): Access => (access.teams ? access : withParts(access, now, TEAM_PARTS));
  const wide = { ...timeline, base: widened(timeline.base), seen: widened(timeline.seen) };
  const read = { ...observe(wide, now, readAt), teamRoles: teamRoles(member) };
  const roleIds = member.customRoles.map(({ key, id }) => [key, id] as const);
  return withRoleIds(withTeamSnapshots(read, now.teams ? snapshotsIn(member) : []), roleIds);
}

/** The intent as it would join the member's timeline, and what that would mean after each pending end. */
export function project(
  { intent: asked, ...shift }: Pick<Move, 'intent' | 'before' | 'after'>,
  timeline: Timeline | undefined,
  changeId: string,
  { now, endsAt }: Term,
): Pick<Entry, 'intent' | 'later'> {
  if (!timeline || !asksAnything(asked)) return { intent: asked, later: [] };
  const intent = { ...asked, edit: pinned(asked.edit, shift.before) };
  return { intent, later: projectionsOf(timeline, stepFor(changeId, intent, shift, endsAt), now) };
}
