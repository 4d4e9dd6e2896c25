import { isDeepStrictEqual } from 'node:util';
import { gainBetween } from '../../permissions/compare.js';
import type { HeldRole, Holder, RolePolicy } from '../../permissions/Holder.js';
import { readPolicy } from '../../permissions/readPolicy.js';
import type { UserError } from '../change.js';
import type { Move } from '../entry.js';
import { quoted, userError } from '../input/Problems.js';
import type { MoveGroup } from './groupMoves.js';
import type { RolePolicies } from './holderOf.js';
import { rolesGivenBy } from './readPolicies.js';

/** All that a change's transitions are worked out from, as it was when the change was shown. It is stored as it is, in JSON. */
export interface Meaning {
  readonly groups: readonly MoveGroup[];
  readonly policies: readonly (readonly [string, RolePolicy])[];
}

const SEES_PROJECTS: HeldRole = { key: 'viewer', policy: { statements: [], viewsProjects: true } };

/** As many as a query can ask for. */
const GROUPS_KEPT = 1000;

/** `given` are the roles that the change gives, now or after a pending end. */
export function meaningOf(
  all: readonly MoveGroup[],
  given: readonly string[],
  policies: RolePolicies,
): Meaning {
  const groups = all.slice(0, GROUPS_KEPT);
  const keys = new Set(given);
  for (const { before, after, variants } of groups) {
    const ofTeams = variants.flatMap(({ teamRoles, teams }) =>
      teamRoles.concat(...teams.map(({ roles }) => roles)),
    );
    for (const key of [...before.customRoles, ...after.customRoles, ...ofTeams]) keys.add(key);
  }
  return { groups, policies: [...policies].filter(([key]) => keys.has(key)) };
}

/** An error for each role that the moves give, and that allows more than it did when the plan was shown. */
export function widenedRoles(
  shown: Meaning | undefined,
  moves: readonly Move[],
  policies: RolePolicies,
): UserError[] {
  const given = rolesGivenBy(moves);
  return (shown?.policies ?? []).flatMap(([key, earlier]) => {
    const current = policies.get(key);
    if (!current || !given.includes(key) || isDeepStrictEqual(earlier, current)) return [];
    const gains = [false, true].map((withReader) => {
      const holding = (policy: RolePolicy): Holder => sampleHolder(policy, [earlier, current], withReader);
      return gainBetween(holding(earlier), holding(current), 1);
    });
    if (gains.every(({ answer }) => answer === 'NO')) return [];
    const [example] = gains.flatMap(({ examples }) => examples);
    const how = example ? `it now allows ${example.action} on ${example.resource}` : 'it may now allow more';
    const message = `The policy of the role ${quoted(key)} was widened after this was planned: ${how}. Nothing was written. Make a new plan, which will show it.`;
    return userError('PLAN_EXPIRED', ['id'], message);
  });
}

/** Someone for whom every statement counts: they have a value for each attribute, and perhaps sight of every project. */
function sampleHolder(policy: RolePolicy, versions: readonly RolePolicy[], withReader: boolean): Holder {
  const names = versions.flatMap((version) => [...readPolicy(version).attributes.keys()]);
  return {
    baseRole: null,
    roles: [{ key: 'role', policy }, ...(withReader ? [SEES_PROJECTS] : [])],
    attributes: [...new Set(names)].map((key) => ({ key, values: [`some-${key}`] })),
    teams: [],
  };
}
