import type { Edit } from '../../access/edit.js';
import type { WarningRule } from '../guard/warningRules.js';
import type { Move } from '../model/entry.js';
import type { EntryState } from '../model/entryState.js';
import type { Urgency } from '../model/intent.js';
import type { Order } from '../model/operations.js';
import type { Verdict } from '../model/verdict.js';
import type { MemberRead, Reconciled } from '../plan/reconcile.js';

/** The words of a summary, before and after the number of members. */
export type Words = [lead: string, tail?: string];

/** All that the engine asks of a kind of change. */
export interface IntentRules {
  readonly urgency: Urgency;
  /** False where the guards have judged it already, with the changes that led to it. */
  readonly isGuarded: boolean;
  /** False where it is planned from the store alone. Its run then does the reading, shared with others like it. */
  readonly readsWhenPlanned: boolean;
  /** Nobody can cancel it, and it is tried again for as long as it takes. */
  readonly mustFinish: boolean;
  /** Its members are locked out from when it starts to run. It gives nothing, so its step is safe anywhere on a timeline. */
  readonly locksOut: boolean;
  readonly order: Order;
  readonly warnings: readonly WarningRule[];
  /** How it meets a fresh read. */
  reconcile(move: Move, read: MemberRead): Reconciled;
  /** What stays on the timeline of an entry that fell short, if anything. */
  stepWhenShort(move: Move, verdict: Verdict): Edit | undefined;
  /** The entry with less to write, if that is worth a try after LaunchDarkly has refused it. */
  whenRefused(move: Move, reason: string): Partial<Move> | undefined;
  /** The state in which to go on, where LaunchDarkly has just made the entry fail. */
  goesOn(move: Move, failure: EntryState): EntryState | undefined;
  words(mutation: string, moves: readonly Move[]): Words;
}
