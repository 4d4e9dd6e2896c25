import { isDeepStrictEqual } from 'node:util';
import { keysOf } from '../../access/lists.js';
import { type TeamFacts, teamsGained } from '../../access/teams.js';
import { type UserError, userError } from '../../common/Problems.js';
import { quoted } from '../../common/wording.js';
import { reachesFurther } from '../../permissions/attributeReach.js';
import { type Gain, gainBetween } from '../../permissions/compare.js';
import type { HeldRole, Holder, RolePolicy } from '../../permissions/Holder.js';
import { readPolicy } from '../../permissions/readPolicy.js';
import { type Move, shiftsOf } from '../model/entry.js';
import type { RolePolicies } from '../model/Meaning.js';
import { keyOf } from './groupMoves.js';
import { holderMaker } from './holderOf.js';
import { inTurns } from './inTurns.js';
import { type PolicyRead, rolesGivenBy } from './readPolicies.js';
import { rescopedRoles } from './rescoping.js';

/** The roles and teams as a plan showed them. */
export interface Shown {
  readonly policies: RolePolicies;
  readonly teams: ReadonlyMap<string, TeamFacts>;
}

const SEES_PROJECTS: HeldRole = { key: 'viewer', policy: { statements: [], viewsProjects: true } };

/** Throws the outage, if it hides whether the moves give more than was shown. One that only takes away goes ahead. */
export function requireComparable(shown: Shown, moves: readonly Move[], { outage }: PolicyRead): void {
  if (!outage) return;
  const grown = moves.flatMap(rescopedRoles).filter((role) => role.grown.length > 0);
  const given = [...rolesGivenBy(moves), ...keysOf(grown)];
  const mayHaveGrown = given.some((key) => shown.policies.has(key));
  if (mayHaveGrown || editedTeams(shown.teams, moves).length > 0) throw outage;
}

/** An error for each role or team through which the moves give more than they did when the plan was shown. */
export async function widenings(
  shown: Shown,
  moves: readonly Move[],
  now: RolePolicies,
): Promise<UserError[]> {
  const given = rolesGivenBy(moves);
  const errors: UserError[] = [];
  await inTurns([...shown.policies], ([key, earlier]) => {
    const current = now.get(key);
    if (!current || isDeepStrictEqual(earlier, current)) return;
    const extendsIt = (move: Move): boolean =>
      rescopedRoles(move).some((role) => role.key === key && reachesFurther(current, role, 'anything'));
    if (!given.includes(key) && !moves.some(extendsIt)) return;
    const gains = [false, true].map((withReader) => {
      const holding = (policy: RolePolicy): Holder => sampleHolder(policy, [earlier, current], withReader);
      return gainBetween(holding(earlier), holding(current), 1);
    });
    errors.push(...widened(`The policy of the role ${quoted(key)}`, gains));
  });
  // Where roles cannot be read at all, these checks hold no change up.
  for (const team of now.size > 0 ? editedTeams(shown.teams, moves) : []) {
    // A role that the team had may have been deleted since.
    const gains = await gainsFromEdit(team, moves, new Map([...shown.policies, ...now]));
    errors.push(...widened(`The access that the team ${quoted(team.key)} gives`, gains));
  }
  return errors;
}

function widened(what: string, gains: readonly Gain[]): UserError[] {
  if (gains.every(({ answer }) => answer === 'NO')) return [];
  const [example] = gains.flatMap(({ examples }) => examples);
  const how = example ? `it now allows ${example.action} on ${example.resource}` : 'it may now allow more';
  const message = `${what} was widened after this was planned: ${how}. Nothing was written. Make a new plan, which will show it.`;
  return [userError('PLAN_EXPIRED', ['id'], message)];
}

/** Someone for whom every statement counts: they have values for each attribute, and perhaps sight of every project. */
function sampleHolder(policy: RolePolicy, versions: readonly RolePolicy[], withReader: boolean): Holder {
  const names = versions.flatMap((version) => [...readPolicy(version).attributes.keys()]);
  return {
    baseRole: null,
    roles: [{ key: 'role', policy }, ...(withReader ? [SEES_PROJECTS] : [])],
    // Two unlike values, so that a pattern which happens to match one does not pass for the attribute.
    attributes: [...new Set(names)].map((key, index) => ({ key, values: [`some-${key}`, `zq${index}`] })),
    teams: [],
  };
}

/** The teams that the moves give, as the moves have them. */
export function teamsGivenBy(moves: readonly Move[]): Shown['teams'] {
  const teams = new Map<string, TeamFacts>();
  for (const move of moves) {
    if (move.teams.length === 0) continue;
    const gained = shiftsOf(move).flatMap(teamsGained);
    for (const team of move.teams) if (gained.includes(team.key)) teams.set(team.key, team);
  }
  return teams;
}

/** Of the teams that were shown, those that the moves give with other roles or attributes. */
function editedTeams(shown: Shown['teams'], moves: readonly Move[]): TeamFacts[] {
  return [...teamsGivenBy(moves).values()].flatMap(({ key, roles, attributes = [], gone }) => {
    const earlier = shown.get(key);
    const isSame = isDeepStrictEqual([earlier?.roles, earlier?.attributes ?? []], [roles, attributes]);
    return earlier && !gone && !isSame ? [earlier] : [];
  });
}

/** What someone would or might get from the team as the moves have it, and not from the team as it was. */
async function gainsFromEdit(
  earlier: TeamFacts,
  moves: readonly Move[],
  policies: RolePolicies,
): Promise<Gain[]> {
  const holderOf = holderMaker(policies);
  const judged = new Set<string>();
  const found: Gain[] = [];
  await inTurns(moves, (move) => {
    for (const shift of found.length > 0 ? [] : shiftsOf(move)) {
      if (!teamsGained(shift).includes(earlier.key) || judged.has(keyOf(shift))) continue;
      judged.add(keyOf(shift));
      // A maintainer can add themselves.
      const joined = { ...shift.after, teams: [...(shift.after.teams ?? []), earlier.key] };
      const teams = move.teams.map((team) => (team.key === earlier.key ? earlier : team));
      const gain = gainBetween(holderOf(joined, { ...move, teams }), holderOf(joined, move), 1);
      if (gain.answer !== 'NO') found.push(gain);
    }
  });
  return found;
}
