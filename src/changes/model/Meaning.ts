import type { Part } from '../../access/access.js';
import type { Shift } from '../../access/update.js';
import type { RolePolicy } from '../../permissions/Holder.js';
import type { Move } from './entry.js';

/** By key. A role that could not be read is absent. */
export type RolePolicies = ReadonlyMap<string, RolePolicy>;

/** The members of a group whose teams give them the same roles. Those in no team are kept apart. */
export interface Variant extends Pick<Move, 'teamRoles' | 'teams'> {
  memberCount: number;
  /** Those of the first few. Older changes did not keep them. */
  readonly emails?: string[];
}

/** The members who make the same move. It is stored as it is, in JSON. */
export interface MoveGroup extends Shift {
  readonly parts: readonly Part[];
  /** For a move that only comes with an earlier change's end: the first such time. */
  readonly at?: number;
  readonly variants: Variant[];
  memberCount: number;
}

/** All that a change's transitions are worked out from, as it was when the change was shown. It is stored as it is, in JSON. */
export interface Meaning {
  readonly groups: readonly MoveGroup[];
  /** The members for whom nothing changes until an earlier end, as in an extension. */
  readonly later?: readonly MoveGroup[];
  readonly policies: readonly (readonly [string, RolePolicy])[];
}
