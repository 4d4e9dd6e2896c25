import type { RoleAttribute } from '../access/access.js';
import { HANDING_OUT } from './actions.js';
import { matchesGlob } from './glob.js';
import type { RolePolicy } from './Holder.js';
import { attributesNamedBy, readPolicy } from './readPolicy.js';
import { remember } from '../common/remember.js';
import { coversAction, coversKind, type Statement } from './Role.js';
import { NO } from './truth.js';

/** The names of the attributes that now match something more, and of those that may match something less. */
export interface Rescoping {
  readonly grown: readonly string[];
  readonly shrunk: readonly string[];
}

interface Use {
  readonly name: string;
  /** It stands where a match takes away: in a deny's `resources`, or an allow's `notResources`. */
  readonly excludes: boolean;
  readonly handsOut: boolean;
}

const BEARS_ON_HANDING_OUT = [...HANDING_OUT, { kind: 'team', action: 'viewTeam' }];
const uses = new WeakMap<RolePolicy, readonly Use[]>();

/** A name may come several times in `after`, as when a team's attributes join the member's. */
export function rescopingOf(before: readonly RoleAttribute[], after: readonly RoleAttribute[]): Rescoping {
  const grown = beyond(after, before);
  // What an attribute without values excludes is not documented, so its first value may exclude less.
  const first = grown.filter((name) => !before.some(({ key, values }) => key === name && values.length > 0));
  return { grown, shrunk: [...beyond(before, after), ...first] };
}

/** Whether the role may allow more than it did: anything at all, or more handing out of access. */
export function reachesFurther(
  policy: RolePolicy,
  { grown, shrunk }: Rescoping,
  what: 'anything' | 'handingOut',
): boolean {
  return usesIn(policy).some(
    ({ name, excludes, handsOut }) =>
      (handsOut || what === 'anything') && (excludes ? shrunk : grown).includes(name),
  );
}

function beyond(some: readonly RoleAttribute[], others: readonly RoleAttribute[]): string[] {
  const isCovered = (name: string, value: string): boolean =>
    others.some(({ key, values }) => key === name && values.some((glob) => matchesGlob(glob, value)));
  return some
    .filter(({ key, values }) => !values.every((value) => isCovered(key, value)))
    .map(({ key }) => key);
}

function usesIn(policy: RolePolicy): readonly Use[] {
  return remember(uses, policy, () =>
    readPolicy(policy).anyones.statements.flatMap((statement) =>
      attributesNamedBy(statement.source).map((name) => ({
        name,
        excludes: (statement.effect === 'deny') !== statement.notResources,
        handsOut: bearsOnHandingOut(statement),
      })),
    ),
  );
}

function bearsOnHandingOut(statement: Statement): boolean {
  return BEARS_ON_HANDING_OUT.some(
    ({ kind, action }) =>
      coversAction(statement, action) && statement.resources.some((each) => coversKind(each, kind) !== NO),
  );
}
