import { BY_POWER, KNOWN_ACTIONS } from './actions.js';
import { READERS_UNDOCUMENTED, READERS_VIEWING, VIEWS_AS_READER } from './impliedRoles.js';
import type { Parts, Region } from './Region.js';
import { remember } from '../common/remember.js';
import type { Role, Statement } from './Role.js';
import { NO, YES } from './truth.js';

// A role whose base permissions are Reader starts from that role, so Reader adds to it only what it denies.

const GRANTED: Statement = {
  ...READERS_UNDOCUMENTED,
  resources: READERS_UNDOCUMENTED.resources.map((each) =>
    each.form === 'kinds' ? { ...each, covers: (kind) => (each.covers(kind) === NO ? NO : YES) } : each,
  ),
};
const completed = new WeakMap<Role, Role>();

/** For weighing a base role's undocumented rights: whatever they are, such a role has them too. */
export function withReadersRights(role: Role): Role {
  if (!startsFromReader(role)) return role;
  return remember(completed, role, () => ({ statements: [...role.statements, GRANTED] }));
}

/**
 * The part of a statement's region that could be new to one who holds these roles. A deny of `*` on flags hides
 * nothing, since flags have no view action, so for the kinds that we know only real view actions count.
 */
export function worthSearching(region: Region, statement: Statement, held: readonly Role[]): Parts {
  if (statement !== READERS_VIEWING || !held.some(startsFromReader)) return [region];
  const known = BY_POWER.filter(({ kind }) => kind === region.kind).map(({ action }) => action);
  if (known.length === 0) return [region];
  const newlyNamed = held
    .flatMap(({ statements }) => statements.filter(({ effect }) => effect === 'deny'))
    .flatMap(({ actions }) => actions.filter((action) => !KNOWN_ACTIONS.includes(action)));
  return region.withActions([...known, ...newlyNamed].filter((action) => action.startsWith('view')));
}

function startsFromReader({ statements }: Role): boolean {
  return statements.includes(VIEWS_AS_READER);
}
