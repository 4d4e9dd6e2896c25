import { isDeepStrictEqual } from 'node:util';
import { gainBetween } from '../../permissions/compare.js';
import type { HeldRole, Holder, RolePolicy } from '../../permissions/Holder.js';
import type { UserError } from '../change.js';
import type { Move } from '../entry.js';
import { quoted, userError } from '../input/Problems.js';
import type { RolePolicies } from './holderOf.js';
import { rolesGivenBy } from './readPolicies.js';
import type { Transition } from './transitions.js';

/** What a change was shown to mean. It is stored as it is, in JSON. */
export interface Meaning {
  readonly transitions: readonly Transition[];
  /** For a plan: the policy of each role that it gives. */
  readonly given: readonly (readonly [string, RolePolicy])[];
}

const SEES_PROJECTS: HeldRole = { key: 'viewer', policy: { statements: [], viewsProjects: true } };

/** As many as a query can ask for. */
const TRANSITIONS_KEPT = 1000;

export function meaningOf(
  transitions: readonly Transition[],
  given: readonly string[],
  policies: RolePolicies,
): Meaning {
  return {
    transitions: transitions.slice(0, TRANSITIONS_KEPT),
    given: [...policies].filter(([key]) => given.includes(key)),
  };
}

/** An error for each role that the moves give, and that allows more than it did when the plan was shown. */
export function widenedRoles(
  shown: Meaning | undefined,
  moves: readonly Move[],
  policies: RolePolicies,
): UserError[] {
  const given = rolesGivenBy(moves);
  return (shown?.given ?? []).flatMap(([key, earlier]) => {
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
  const names = Array.from(
    JSON.stringify(versions).matchAll(/\$\{roleAttribute\/([^}]+)\}/g),
    ([, name = '']) => name,
  );
  return {
    baseRole: null,
    roles: [{ key: 'role', policy }, ...(withReader ? [SEES_PROJECTS] : [])],
    attributes: [...new Set(names)].map((key) => ({ key, values: [`some-${key}`] })),
    teams: [],
  };
}
