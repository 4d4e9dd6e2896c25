import type { UserError } from '../../common/Problems.js';
import type { Caller, Change } from '../model/change.js';
import type { Services } from '../services/Services.js';

export type Decision = 'applied' | 'approved' | 'rejected' | 'cancelled';
type Step = Decision | 'recorded' | 'refused' | 'expired' | 'resumed' | 'batch' | 'finished';

/** One line for each step of a change. Without a caller, the step was Rolecall's own. */
export function audit(
  { auditLog }: Services,
  step: Step,
  change: Change,
  caller?: Caller,
  errors: readonly UserError[] = change.refusal,
): void {
  const line = {
    audit: step,
    requestId: caller?.requestId ?? change.requestId,
    changeId: change.id,
    kind: change.kind,
    status: change.status,
    actor: caller?.actor.name ?? change.actor,
    author: change.actor,
    counts: change.counts,
    warnings: change.warnings.map(({ code }) => code),
    errors: [...new Set(errors.map(({ code }) => code))],
    revertOf: change.revertOf ?? undefined,
    revertAt: change.revertAt === null ? undefined : new Date(change.revertAt).toISOString(),
  };
  auditLog.info(line, `change ${step}`);
}

/** The comment for LaunchDarkly's audit log, which would otherwise show only the token. */
export function auditComment({ id, comment, participants, review }: Change): string {
  const people = participants.map(({ name }, index) => {
    if (index === 0) return `by ${name}`;
    return `${name === review?.reviewer ? 'approved' : 'applied'} by ${name}`;
  });
  const source = `Rolecall change ${id}, ${people.join(', ')}`;
  return comment === null ? source : `${comment} (${source})`;
}
