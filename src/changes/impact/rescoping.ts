import { samePart } from '../../access/access.js';
import { among } from '../../access/lists.js';
import { rolesOfTeams, teamsGained } from '../../access/teams.js';
import { NONE } from '../../common/NONE.js';
import { type Rescoping, rescopingOf } from '../../permissions/attributeReach.js';
import { type Move, shiftsOf, teamRolesWith } from '../model/entry.js';

/** The roles that the member keeps while their attributes change, now or after a pending end. A gained team's may reach them all. */
export function rescopedRoles(move: Move): readonly (Rescoping & { readonly key: string })[] {
  // That is most members of a large change, and quick to tell.
  if (move.later.length === 0 && !move.after.teams && samePart(move.before, move.after, 'roleAttributes')) {
    return NONE;
  }
  return shiftsOf(move).flatMap((shift) => {
    const { before, after } = shift;
    const gained = teamsGained(shift);
    const ofTeams = move.teams.flatMap((team) => (gained.includes(team.key) && team.attributes) || []);
    if (ofTeams.length === 0 && samePart(before, after, 'roleAttributes')) return [];
    const kept = among(
      [...after.customRoles, ...teamRolesWith(after, move), ...rolesOfTeams(gained, move.teams)],
      [...before.customRoles, ...teamRolesWith(before, move)],
    );
    if (kept.length === 0) return [];
    const rescoping = rescopingOf(before.roleAttributes, [...after.roleAttributes, ...ofTeams]);
    return kept.map((key) => ({ key, ...rescoping }));
  });
}
