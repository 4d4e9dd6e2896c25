import type { UserError } from '../../common/Problems.js';
import { gainVeto } from '../impact/onlyReduce.js';
import { widenings } from '../impact/widenings.js';
import { lockOutsAgainst, lockOutVerdict } from '../model/lockOuts.js';
import { failed, skipped } from '../model/verdict.js';
import { adminGuard } from './admins.js';
import { countGuard, sizeGuard } from './counts.js';
import { privilegeGuard, privilegeVeto } from './leastPrivilege.js';
import type { Trial, Veto, Whole } from './Trial.js';

interface Guard {
  readonly veto?: (trial: Trial) => Veto | undefined;
  readonly refuse?: (whole: Whole, trial: Trial) => UserError[] | Promise<UserError[]>;
}

/** While a change is written, `AdminFloor` keeps the count of admins. */
const GUARDS: readonly Guard[] = [
  { veto: protectionVeto },
  { veto: lockOutVeto },
  { veto: ({ change, roles }) => change.onlyReduce && gainVeto(roles) },
  { refuse: ({ moves }) => sizeGuard(moves.length) },
  { refuse: countGuard },
  { refuse: privilegeGuard, veto: privilegeVeto },
  { refuse: ({ shown, moves }, { roles }) => (shown ? widenings(shown, moves, roles.policies) : []) },
  { refuse: adminGuard },
];

export function vetoOf(trial: Trial): Veto {
  const vetoes = GUARDS.flatMap(({ veto }) => veto?.(trial) ?? []);
  return (move, member) =>
    vetoes.reduce<ReturnType<Veto>>((found, veto) => found ?? veto(move, member), undefined);
}

/** Why none of the change may run. */
export async function refusalOf(whole: Whole, trial: Trial): Promise<UserError[]> {
  const errors: UserError[] = [];
  for (const { refuse } of GUARDS) errors.push(...((await refuse?.(whole, trial)) ?? []));
  return errors;
}

function protectionVeto({ protection, change }: Trial): Veto {
  return (_move, member) => {
    const reason = protection(member);
    if (reason === null) return undefined;
    return change.byFilter ? skipped('PROTECTED', reason) : failed(reason, 'PROTECTED');
  };
}

function lockOutVeto({ at, change, lockOuts }: Trial): Veto {
  return (move) => {
    const lockOut = lockOutsAgainst(move, lockOuts).at(-1);
    return lockOut && lockOutVerdict(lockOut, at === 'submit' && change.byFilter === true);
  };
}
