import type { Access } from '../../../access/access.js';
import { itemsOf, withItems, without } from '../../../access/lists.js';
import { factsAbout, rolesOfTeams } from '../../../access/teams.js';
import type { Ending } from '../../../access/timeline/ending.js';
import type { Timeline } from '../../../access/timeline/Timeline.js';
import { isAdminRole } from '../../guard/admins.js';
import type { Move } from '../../model/entry.js';
import { blockerOn, GIVES, teamOperationsOf } from '../../model/operations.js';
import { quoted } from '../../model/Problems.js';
import type { Judge } from '../../plan/reconcile.js';

/** An end gives back no team that will not have the member, or that has gained an admin role since they left it. */
export function withoutClosedTeams(ending: Ending, move: Move, timeline: Timeline, judge: Judge): Ending {
  const known = timeline.teams ?? [];
  let access: Access = ending.access;
  const shortfalls = [...ending.shortfalls];
  for (const operation of teamOperationsOf({ before: timeline.seen, after: access }, GIVES)) {
    const teams = factsAbout([operation.team], [...known, ...judge.teams]);
    const newRoles = without(rolesOfTeams([operation.team], teams), rolesOfTeams([operation.team], known));
    const adminRole = newRoles.find((key) => isAdminRole(key, judge.policy));
    const blocker = blockerOn(operation, { ...move, teams });
    if (adminRole === undefined && !blocker?.isFinal) continue;
    const list = operation.action === 'join' ? 'teams' : 'grants';
    access = withItems(access, list, without(itemsOf(access, list), [operation.item]));
    shortfalls.push(
      blocker?.reason ??
        `The team ${quoted(operation.team)} has gained the admin role ${adminRole}, which nobody reviewed.`,
    );
  }
  return { access, shortfalls };
}
