import { isDeepStrictEqual } from 'node:util';
import { reachesFurther } from '../../permissions/attributeReach.js';
import { type Gain, gainBetween } from '../../permissions/compare.js';
import type { HeldRole, Holder, RolePolicy } from '../../permissions/Holder.js';
import { readPolicy } from '../../permissions/readPolicy.js';
import type { UserError } from '../model/change.js';
import type { Move } from '../model/entry.js';
import type { RolePolicies } from '../model/Meaning.js';
import { quoted, userError } from '../model/Problems.js';
import { inTurns } from './inTurns.js';
import { type PolicyRead, rolesGivenBy } from './readPolicies.js';
import { rescopedRoles } from './rescoping.js';
import { editedTeams, gainFromEdit, type ShownTeams } from './widenedTeams.js';

/** The roles and teams as a plan showed them. */
export interface Shown {
  readonly policies: RolePolicies;
  readonly teams: ShownTeams;
}

const SEES_PROJECTS: HeldRole = { key: 'viewer', policy: { statements: [], viewsProjects: true } };

/** Throws the outage, if it hides whether the moves give more than was shown. One that only takes away goes ahead. */
export function requireComparable(shown: Shown, moves: readonly Move[], { outage }: PolicyRead): void {
  if (!outage) return;
  const grown = moves.flatMap(rescopedRoles).filter((role) => role.grown.length > 0);
  const given = [...rolesGivenBy(moves), ...grown.map(({ key }) => key)];
  if (given.some((key) => shown.policies.has(key)) || editedTeams(shown.teams, moves).length > 0) {
    throw outage;
  }
}

/** An error for each role or team through which the moves give more than they did when the plan was shown. */
export async function widenings(
  shown: Shown,
  moves: readonly Move[],
  policies: RolePolicies,
): Promise<UserError[]> {
  const errors = await widenedRoles(shown.policies, moves, policies);
  // Where roles cannot be read at all, these checks hold no change up.
  if (policies.size === 0) return errors;
  for (const team of editedTeams(shown.teams, moves)) {
    // A role that the team had may have been deleted since.
    const gain = await gainFromEdit(team, moves, new Map([...shown.policies, ...policies]));
    if (gain) errors.push(widened(`The access that the team ${quoted(team.key)} gives`, [gain]));
  }
  return errors;
}

async function widenedRoles(
  shown: RolePolicies,
  moves: readonly Move[],
  policies: RolePolicies,
): Promise<UserError[]> {
  const given = rolesGivenBy(moves);
  const errors: UserError[] = [];
  await inTurns([...shown], ([key, earlier]) => {
    const current = policies.get(key);
    if (!current || isDeepStrictEqual(earlier, current)) return;
    const extendsIt = (move: Move): boolean =>
      rescopedRoles(move).some((role) => role.key === key && reachesFurther(current, role, 'anything'));
    if (!given.includes(key) && !moves.some(extendsIt)) return;
    const gains = [false, true].map((withReader) => {
      const holding = (policy: RolePolicy): Holder => sampleHolder(policy, [earlier, current], withReader);
      return gainBetween(holding(earlier), holding(current), 1);
    });
    if (gains.some(({ answer }) => answer !== 'NO')) {
      errors.push(widened(`The policy of the role ${quoted(key)}`, gains));
    }
  });
  return errors;
}

function widened(what: string, gains: readonly Gain[]): UserError {
  const [example] = gains.flatMap(({ examples }) => examples);
  const how = example ? `it now allows ${example.action} on ${example.resource}` : 'it may now allow more';
  const message = `${what} was widened after this was planned: ${how}. Nothing was written. Make a new plan, which will show it.`;
  return userError('PLAN_EXPIRED', ['id'], message);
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
