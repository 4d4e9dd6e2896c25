import { type Asked, asksAnything, type Undoing } from '../../access/timeline/Timeline.js';
import type { Shift } from '../../access/update.js';

/** Why an entry exists, with all that it asks. It is stored whole, and only its module in `intents/` reads the tag. */
export type Intent = (Common & { readonly kind: 'edit' | 'lockOut' }) | UndoIntent | ExpireIntent;

interface Common extends Asked {
  /** The lock-outs that it was shown to lift, by their changes. It can go against no other. */
  readonly lifts?: readonly string[];
  /** A lock-out that keeps the member out all the same, as when it was planned. */
  readonly staysOutBy?: string;
  /** The changes that had lifted a lock-out, which holds again once this has landed. */
  readonly restores?: readonly string[];
}

export interface UndoIntent extends Common {
  readonly kind: 'undo';
  /** The custom roles that cannot be given back, since they no longer exist. */
  readonly lacking?: readonly string[];
  /** When the temporary access that it ends would have ended by itself. */
  readonly endsAt?: number;
  /** The write that is undone, if more of it could still land when this was planned. */
  readonly inDoubt?: Shift;
}

export interface ExpireIntent extends Common {
  readonly kind: 'expire';
  readonly undoes: Undoing;
}

/** Whether there is anything to do for the member, should they turn out to differ. */
export function isWanted(intent: Intent): boolean {
  return asksAnything(intent) || intent.lifts !== undefined || intent.restores !== undefined;
}

export const NO_EDIT: Intent = { kind: 'edit', edit: {} };

/** Higher goes first for the write lock. All but ordinary work also goes first for the rate limit. */
export const URGENCY = { ordinary: 0, end: 1, lockOut: 2 } as const;
export type Urgency = (typeof URGENCY)[keyof typeof URGENCY];
