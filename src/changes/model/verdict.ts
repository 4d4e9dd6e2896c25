export const OUTCOMES = [
  'PENDING',
  'UPDATED',
  'UNCHANGED',
  'SKIPPED',
  'CONFLICT',
  'FAILED',
  'UNKNOWN',
] as const;
export type Outcome = (typeof OUTCOMES)[number];

export type VerdictCode =
  | 'DONE'
  | 'UNPLANNED'
  | 'MISSING'
  | 'CANCELLED'
  | 'TIME_UP'
  /** The member, a role or a team is no longer as planned. */
  | 'EDITED'
  | 'PROTECTED'
  | 'LOCKED_OUT'
  | 'WOULD_GAIN'
  | 'NOT_ALLOWED'
  /** LaunchDarkly refused it, ignored it or stayed out of reach. */
  | 'NOT_WRITTEN';

/** How an entry ended. Programs go by the code, and the reason is only for people. */
export interface Verdict {
  readonly outcome: Exclude<Outcome, 'PENDING' | 'UNKNOWN'>;
  readonly code: VerdictCode;
  readonly reason: string | null;
}

export const VERDICTS = {
  updated: { outcome: 'UPDATED', code: 'DONE', reason: null },
  unchanged: { outcome: 'UNCHANGED', code: 'DONE', reason: null },
  unplanned: {
    outcome: 'UPDATED',
    code: 'UNPLANNED',
    reason: 'LaunchDarkly changed this member, although the plan did not list them.',
  },
  missing: skipped('MISSING', 'No such member is in the account.'),
  cancelled: skipped('CANCELLED', 'The change was cancelled before this member was written.'),
  timeUp: skipped('TIME_UP', "The change's revertAt came before this member was written."),
  edited: conflict('Someone else changed this member in the meantime. Their change was kept.'),
  overwritten: failed(
    'Someone else changed this member while a write was on its way, and that write may have overwritten it.',
    'EDITED',
  ),
  notLanded: failed('The write did not land.'),
} as const satisfies Record<string, Verdict>;

export function failed(reason: string, code: VerdictCode = 'NOT_WRITTEN'): Verdict {
  return { outcome: 'FAILED', code, reason };
}

export function conflict(reason: string, code: VerdictCode = 'EDITED'): Verdict {
  return { outcome: 'CONFLICT', code, reason };
}

export function skipped(code: VerdictCode, reason: string): Verdict {
  return { outcome: 'SKIPPED', code, reason };
}
