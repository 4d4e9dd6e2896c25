import type {
  ChangeCounts,
  ChangeDetailFragment,
  ChangeStatus,
  ChangeSummaryFragment,
  EntryOutcome,
} from '../generated/graphql.js';
import type { Wording } from '../ui/Badge.js';

export const STATUSES: Record<ChangeStatus, Wording & { readonly meaning: string }> = {
  PLANNED: {
    label: 'Preview',
    tone: 'info',
    meaning: 'Nothing has been written yet. Check the members below, then apply.',
  },
  AWAITING_APPROVAL: {
    label: 'Awaiting approval',
    tone: 'warn',
    meaning: 'Nothing has been written. A second person has to approve it.',
  },
  RUNNING: {
    label: 'Running',
    tone: 'info',
    meaning: 'It is being written, and goes on if you leave this page.',
  },
  SUCCEEDED: { label: 'Succeeded', tone: 'good', meaning: 'It has ended with no failures.' },
  PARTIAL: {
    label: 'Partly done',
    tone: 'warn',
    meaning: 'Some members were not updated. The reasons are below.',
  },
  FAILED: { label: 'Failed', tone: 'bad', meaning: 'Nobody was updated. The reasons are below.' },
  CANCELLED: { label: 'Cancelled', meaning: 'It was stopped. Anyone updated by then stays updated.' },
  REJECTED: {
    label: 'Rejected',
    tone: 'bad',
    meaning: 'A guard or a reviewer stopped it. Nothing was written.',
  },
  EXPIRED: { label: 'Expired', meaning: 'It was not run in time. Nothing was written.' },
};

type Count = Exclude<keyof ChangeCounts, 'total'>;

const OUTCOMES: Record<EntryOutcome, Wording & { readonly count: Count }> = {
  PENDING: { count: 'pending', label: 'To change', tone: 'info' },
  UPDATED: { count: 'updated', label: 'Updated', tone: 'good' },
  UNCHANGED: { count: 'unchanged', label: 'Unchanged' },
  SKIPPED: { count: 'skipped', label: 'Skipped' },
  CONFLICT: { count: 'conflict', label: 'In conflict', tone: 'warn' },
  FAILED: { count: 'failed', label: 'Failed', tone: 'bad' },
  UNKNOWN: { count: 'unknown', label: 'Unconfirmed', tone: 'warn' },
};

/** The entries of a plan that will never run stay PENDING. */
export function outcomeWording(outcome: EntryOutcome, status: ChangeStatus): Wording {
  const neverRuns = status === 'REJECTED' || status === 'EXPIRED';
  return outcome === 'PENDING' && neverRuns ? { label: 'Not written' } : OUTCOMES[outcome];
}

export function outcomeCounts({
  counts,
  status,
}: ChangeSummaryFragment): (Wording & { outcome: EntryOutcome; count: number })[] {
  return (Object.keys(OUTCOMES) as EntryOutcome[]).map((outcome) => ({
    ...outcomeWording(outcome, status),
    outcome,
    count: counts[OUTCOMES[outcome].count],
  }));
}

/** A change that writes nothing may still move an end. */
export function doesAnything({ counts, warnings, revertOf }: ChangeDetailFragment): boolean {
  const movesAnEnd = warnings.some(
    ({ code }) => code === 'EXPIRY_PENDING' || code === 'TEMPORARY_ACCESS_EXTENDED',
  );
  return counts.pending > 0 || movesAnEnd || Boolean(revertOf?.revertAt);
}

const KINDS: Record<string, string> = {
  replaceMembersRoles: 'Set base role',
  replaceAllMembersRoles: 'Set base role by filter',
  replaceMembersCustomRoles: 'Set custom roles',
  replaceAllMembersCustomRoles: 'Set custom roles by filter',
  replaceMembersRoleAttributes: 'Set role attributes',
  addMembersCustomRoles: 'Add custom roles',
  removeMembersCustomRoles: 'Remove custom roles',
  setMembersAccess: 'Set access for each member',
  importMembersAccess: 'Import from a file',
  addMembersToTeams: 'Add to teams',
  removeMembersFromTeams: 'Remove from teams',
  lockOutMembers: 'Lock out',
  extendChange: 'Extend temporary access',
  revertChange: 'Revert a change',
};

export function kindName(kind: string): string {
  return KINDS[kind] ?? kind;
}
