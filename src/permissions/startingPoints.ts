import { BY_POWER } from './actions.js';
import { spend } from './budget.js';
import { samplesOf } from './examples.js';
import { Region } from './Region.js';
import { remember } from '../common/remember.js';
import type { Role, Statement } from './Role.js';

/** A region that one statement of a role lists. */
export interface Start {
  readonly role: Role;
  readonly statement: Statement;
  /** Undefined where the statement lists too much to go through. */
  readonly region: Region | undefined;
  /** That of the most powerful action in it. */
  readonly rank: number;
}

/** The list of kinds is open, so the last two stand for all that no policy names. */
const USUAL_KINDS = new Map(
  [...BY_POWER.map(({ kind }) => kind), 'proj:other', 'other'].map((kind) => [kind, Region.ofKind(kind)]),
);
const starts = new WeakMap<Role, readonly Start[]>();
const rareKinds = new WeakMap<Role, readonly Region[]>();

/** Regions that hold all that `roles` allow, the most powerful first. `others` may tell more kinds apart. */
export function startingPoints(roles: readonly Role[], others: readonly Role[]): readonly Start[] {
  const rare = others.flatMap(rareKindsOf);
  const lists = roles.map((role) => {
    const own = remember(starts, role, () => startsIn(role, [...USUAL_KINDS.values(), ...rareKindsOf(role)]));
    spend(own.length);
    return rare.length === 0 ? own : [...own, ...startsIn(role, rare)].sort(byRank);
  });
  return lists.length === 1 && lists[0] ? lists[0] : ([] as Start[]).concat(...lists).sort(byRank);
}

function startsIn(role: Role, kinds: readonly Region[]): Start[] {
  return role.statements
    .filter(({ effect }) => effect === 'allow')
    .flatMap((statement) =>
      kinds
        .flatMap((kind): readonly (Region | undefined)[] => kind.within(statement) ?? [undefined])
        .map((region) => ({ role, statement, region, rank: (region && samplesOf(region)[0]?.rank) ?? 0 })),
    )
    .sort(byRank);
}

function rareKindsOf(role: Role): readonly Region[] {
  return remember(rareKinds, role, () => {
    const kinds = role.statements.flatMap(({ resources }) =>
      resources.flatMap((each) => (each.form === 'path' ? [each.kind] : [])),
    );
    return [...new Set(kinds)].filter((kind) => !USUAL_KINDS.has(kind)).map((kind) => Region.ofKind(kind));
  });
}

function byRank(a: Start, b: Start): number {
  return a.rank - b.rank;
}
