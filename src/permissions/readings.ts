import { isDeepStrictEqual } from 'node:util';
import type { Holder } from './Holder.js';
import { UNREAD } from './impliedRoles.js';
import { readPolicy } from './readPolicy.js';
import { remember } from '../common/remember.js';
import type { Role } from './Role.js';
import { rolesInForce, type InForce } from './rolesInForce.js';

/** Both sides of a move, under one way of settling what is not known about role attributes. */
export interface Reading {
  readonly before: readonly Role[];
  readonly after: readonly Role[];
  /** Those of `after` that were not there before. */
  readonly added: readonly Role[];
}

const MOST_UNKNOWNS = 4;

/** With attributes kept apart and, if that differs, pooled. */
export function readingsOf(before: Holder, after: Holder): Reading[] {
  const [was, is] = [rolesInForce(before), rolesInForce(after)];
  const reading = (pick: (each: InForce) => Role): Reading => {
    const isHeld = (each: InForce): boolean =>
      was.some(
        (old) => pick(old) === pick(each) && (!each.partlyUnread || isSameGrant(old, each, before, after)),
      );
    return {
      before: was.map(pick),
      after: is.map(pick),
      added: is.filter((each) => !isHeld(each)).map(pick),
    };
  };
  const apart = reading(({ role }) => role);
  const differs = ({ role, pooled }: InForce): boolean => role !== pooled;
  return was.some(differs) || is.some(differs) ? [apart, reading(({ pooled }) => pooled)] : [apart];
}

/**
 * A team's unread attributes are the same before and after. For any one resource, such an attribute either
 * matches or does not, so giving each no value or every value covers all that they could be. That holds only
 * if the attribute stands in one place. An example has to hold in `extremes`: with no values, and with every value
 * for the attributes that a team's own roles use, since the team may be why the member keeps or has the right.
 */
export function withUnreadSupposed(
  before: Holder,
  after: Holder,
): { extremes: Reading[]; cases: Reading[][]; exhaustive: boolean } | undefined {
  const unread = (holder: Holder): string[] =>
    holder.teams.filter(({ attributes }) => !attributes).map(({ key }) => key);
  const teams = unread(before).filter((key) => unread(after).includes(key));
  if (teams.length === 0) return undefined;
  const uses = attributeUses([before, after]);
  if (uses.size === 0) return undefined;

  const usedBy = (key: string): string[] =>
    [...before.teams, ...after.teams]
      .flatMap((team) => (team.key === key ? team.roles : []))
      .flatMap(({ policy }) => (policy ? [...readPolicy(policy).attributes.keys()] : []));
  const supposing = (matching: readonly { team: string; key: string }[]): Reading[] => {
    const supposed = (holder: Holder): Holder => ({
      ...holder,
      teams: holder.teams.map((team) => {
        const attributes = matching
          .filter((each) => each.team === team.key)
          .map(({ key }) => ({ key, values: ['*'] }));
        return teams.includes(team.key) ? { ...team, attributes } : team;
      }),
    });
    return readingsOf(supposed(before), supposed(after));
  };

  // Teams none of whose roles use attributes count only when pooled, where one of them stands for all.
  const usesOwn = (key: string): boolean => usedBy(key).length > 0;
  const distinct = [...teams.filter(usesOwn), ...teams.filter((key) => !usesOwn(key)).slice(0, 1)];
  const unknowns = distinct.flatMap((team) => [...uses.keys()].map((key) => ({ team, key })));
  const exhaustive =
    unknowns.length <= MOST_UNKNOWNS && [...uses.values()].every((places) => places.size === 1);
  const cases = Array.from({ length: exhaustive ? 2 ** unknowns.length - 1 : 0 }, (_, index) =>
    supposing(unknowns.filter((_unknown, bit) => ((index + 1) >> bit) & 1)),
  );
  const own = unknowns.filter(({ team, key }) => usedBy(team).includes(key));
  return { extremes: [...supposing([]), ...(own.length > 0 ? supposing(own) : [])], cases, exhaustive };
}

function attributeUses(holders: readonly Holder[]): Map<string, Set<string>> {
  const uses = new Map<string, Set<string>>();
  for (const { policy } of holders.flatMap(({ roles, teams }) => [
    ...roles,
    ...teams.flatMap((team) => team.roles),
  ])) {
    for (const [name, places] of policy ? readPolicy(policy).attributes : []) {
      for (const place of places) remember(uses, name, () => new Set()).add(place);
    }
  }
  return uses;
}

/** What was not read can be known to be the same only by where it comes from. */
function isSameGrant(
  { grant: a }: InForce,
  { grant: b, role }: InForce,
  before: Holder,
  after: Holder,
): boolean {
  if (a.key !== b.key || a.source !== b.source || a.team !== b.team) return false;
  if (role === UNREAD && !isDeepStrictEqual(before.attributes, after.attributes)) return false;
  return after.teams.every(({ key, attributes }) => {
    const old = before.teams.find((team) => team.key === key);
    return isDeepStrictEqual(old ? old.attributes : [], attributes);
  });
}
