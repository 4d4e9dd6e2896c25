import type { Member } from '../../access/member.js';
import type { MemberIndex } from '../../launchdarkly/MemberIndex.js';
import type { PolicyRead } from '../impact/readPolicies.js';
import type { Shown } from '../impact/widenings.js';
import type { NewChange, Term } from '../model/change.js';
import type { Move } from '../model/entry.js';
import type { LockOuts } from '../model/lockOuts.js';
import type { Policy } from '../model/policy.js';
import type { Verdict } from '../model/verdict.js';
import type { Protection } from '../services/ProtectedMembers.js';
import type { Services } from '../services/Services.js';

/** A change before the guards. It comes there when it is submitted, when it is applied, and at each read before a write. */
export interface Trial {
  readonly at: 'submit' | 'apply' | 'write';
  readonly policy: Policy;
  readonly change: Pick<NewChange, 'id' | 'participants' | 'onlyReduce' | 'byFilter'>;
  readonly term: Term;
  readonly protection: Protection;
  readonly roles: PolicyRead;
  readonly lockOuts: LockOuts;
}

/** What only a whole change has. */
export interface Whole {
  readonly services: Services;
  readonly moves: readonly Move[];
  readonly memberOf: (move: Move) => Member | undefined;
  /** The read that it was judged by, which may spare a count of admins its own. */
  readonly read: MemberIndex | undefined;
  readonly expectedCount?: number | null;
  /** For a plan that is about to run: its roles and teams as they were shown. */
  readonly shown?: Shown;
}

/** Gives the verdict on a member who may not be written. */
export type Veto = (move: Move, member: Member) => Verdict | undefined;
