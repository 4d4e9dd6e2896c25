import { sortedSet } from '../../access/access.js';
import { keysOf, without } from '../../access/lists.js';
import { teamsGained, teamsJoined, type TeamSnapshot, teamsNewlyMaintained } from '../../access/teams.js';
import { reversed } from '../../access/update.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import type { Term } from '../model/change.js';
import { type Move, shiftsOf } from '../model/entry.js';

/** What judging these moves needs of their teams, beside what is `known`. Moves that concern no team cost nothing. */
export async function readTeamSnapshots(
  { teams }: LaunchDarkly,
  moves: readonly Move[],
  { endsAt }: Term,
  known: readonly TeamSnapshot[] = [],
): Promise<TeamSnapshot[]> {
  const shifts = moves.filter(({ before }) => before.teams).flatMap(shiftsOf);
  // An end will ask whether a team that it gives back has changed.
  const regained = endsAt === null ? [] : shifts.map(reversed).flatMap(teamsNewlyMaintained);
  const described = keysOf(known.filter(({ roles }) => roles));
  const gained = without(sortedSet([...shifts.flatMap(teamsGained), ...regained]), described);
  const left = without(sortedSet(shifts.map(reversed).flatMap(teamsJoined)), [...gained, ...keysOf(known)]);
  return [...known, ...(await teams.snapshots(gained, left))];
}
