import { sortedSet } from '../../access/access.js';
import { without } from '../../access/lists.js';
import { type TeamNews, teamsGained, teamsJoined, teamsNewlyMaintained } from '../../access/teams.js';
import { reversed } from '../../access/update.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import type { Term } from '../change.js';
import { type Move, shiftsOf } from '../entry.js';

/** What judging these moves needs of their teams, beside what is `known`. Moves that concern no team cost nothing. */
export async function readTeamNews(
  { teams }: LaunchDarkly,
  moves: readonly Move[],
  { endsAt }: Term,
  known: readonly TeamNews[] = [],
): Promise<TeamNews[]> {
  const shifts = moves.filter(({ before }) => before.teams).flatMap(shiftsOf);
  // An end will ask whether a team that it gives back has changed.
  const regained = endsAt === null ? [] : shifts.map(reversed).flatMap(teamsNewlyMaintained);
  const keysOf = (news: readonly TeamNews[]): string[] => news.map(({ key }) => key);
  const described = keysOf(known.filter(({ roles }) => roles));
  const gained = without(sortedSet([...shifts.flatMap(teamsGained), ...regained]), described);
  const left = without(sortedSet(shifts.map(reversed).flatMap(teamsJoined)), [...gained, ...keysOf(known)]);
  const news = await Promise.all([teams.describeEach(gained), teams.whichAreSynced(left)]);
  return [...known, ...news.flat()];
}
