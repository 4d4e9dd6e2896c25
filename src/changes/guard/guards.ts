import type { Member } from '../../access/member.js';
import type { MemberIndex } from '../../launchdarkly/MemberIndex.js';
import { gainVeto } from '../impact/onlyReduce.js';
import type { PolicyRead } from '../impact/readPolicies.js';
import { type Shown, widenings } from '../impact/widenings.js';
import type { NewChange, Term, UserError } from '../model/change.js';
import { isEffective, type Move, pendingMoves } from '../model/entry.js';
import { type LockOuts, lockOutsAgainst, lockOutVerdict } from '../model/lockOuts.js';
import type { Policy } from '../model/policy.js';
import { failed, skipped, type Verdict } from '../model/verdict.js';
import type { Protection } from '../services/ProtectedMembers.js';
import type { Services } from '../services/Services.js';
import { adminGuard } from './admins.js';
import { countGuard, sizeGuard } from './counts.js';
import { privilegeGuard, privilegeVeto } from './leastPrivilege.js';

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

interface Guard {
  readonly veto?: (trial: Trial) => Veto | undefined;
  readonly refuse?: (whole: Whole, trial: Trial) => UserError[] | Promise<UserError[]>;
}

/** While a change is written, `AdminFloor` keeps the count of admins. */
const GUARDS: readonly Guard[] = [
  {
    veto:
      ({ protection, change }) =>
      (_move, member) => {
        const reason = protection(member);
        if (reason === null) return undefined;
        return change.byFilter ? skipped('PROTECTED', reason) : failed(reason, 'PROTECTED');
      },
  },
  {
    veto:
      ({ at, change, lockOuts }) =>
      (move) => {
        const lockOut = lockOutsAgainst(move, lockOuts).at(-1);
        return lockOut && lockOutVerdict(lockOut, at === 'submit' && change.byFilter === true);
      },
  },
  { veto: ({ change, roles }) => change.onlyReduce && gainVeto(roles) },
  { refuse: ({ moves }) => sizeGuard(moves.length) },
  { refuse: ({ moves, expectedCount = null }) => countGuard(pendingMoves(moves).length, expectedCount) },
  {
    refuse: ({ moves, memberOf }, { policy, change, term }) =>
      change.participants.flatMap((actor) => privilegeGuard(policy, actor, moves, term, memberOf)),
    // Once it runs, it is too late to refuse all of it. `refuse` does not see a first lock-out with nothing to write.
    veto:
      ({ at, policy, change, term, lockOuts }) =>
      (move, member) =>
        at === 'write' ||
        (move.state.name === 'repeating' && !isEffective(move) && !lockOuts.has(move.memberId))
          ? privilegeVeto(policy, change.participants, move, term, member)
          : undefined,
  },
  { refuse: ({ shown, moves }, { roles }) => (shown ? widenings(shown, moves, roles.policies) : []) },
  { refuse: ({ services, moves, read }, { term }) => adminGuard(services, moves, term, read) },
];

export function vetoOf(trial: Trial): Veto {
  const vetoes = GUARDS.flatMap(({ veto }) => veto?.(trial) ?? []);
  return (move, member) =>
    vetoes.reduce<Verdict | undefined>((found, veto) => found ?? veto(move, member), undefined);
}

/** Why none of the change may run. */
export async function refusalOf(whole: Whole, trial: Trial): Promise<UserError[]> {
  const errors: UserError[] = [];
  for (const { refuse } of GUARDS) errors.push(...((await refuse?.(whole, trial)) ?? []));
  return errors;
}
