import type { Status } from '../model/change.js';
import { type Entry, hasFailures } from '../model/entry.js';
import { codeOf, reasonOf } from '../model/entryState.js';
import { audit } from '../record/audit.js';
import type { Journal } from '../record/Journal.js';
import type { Run } from './Run.js';

/** Ends the change, unless it is an expiry with members left for its next run. */
export async function finishRun(run: Run): Promise<void> {
  const { log, journal } = run;
  const { requestId, id: changeId, revertOf, counts, status } = journal.change;
  const about = { requestId, changeId, revertOf, counts };
  const postponed = journal.entries.find(({ state }) => state.name === 'postponed');
  const cause = postponed && reasonOf(postponed.state);
  if (postponed) {
    return log.error({ ...about, cause }, 'temporary access is overdue: its end will be tried again');
  }

  await journal.refreshWarnings();
  const change = await journal.end(finalStatus(journal));
  // An attempt to settle UNKNOWN entries that leaves some is no step.
  if (status === 'RUNNING' || counts.unknown === 0) audit(run, 'finished', change);
  if (journal.rules.mustFinish && change.status !== 'SUCCEEDED') {
    log.error(about, 'an expiry could not give everything back');
  }
}

function finalStatus({ change, counts, entries }: Journal): Status {
  if (change.status === 'CANCELLED' || entries.some(wasCutShort)) return 'CANCELLED';
  if (hasFailures(counts)) return counts.updated + counts.unknown > 0 ? 'PARTIAL' : 'FAILED';
  return entries.some(({ shortfall }) => shortfall !== null) ? 'PARTIAL' : 'SUCCEEDED';
}

function wasCutShort({ state }: Entry): boolean {
  return codeOf(state) === 'CANCELLED' || codeOf(state) === 'TIME_UP';
}
