import { inSlices } from '../../common/inSlices.js';
import { type Page, pageOf, type Window } from '../../common/page.js';
import type { Change, WarningCode } from '../model/change.js';
import { COUNTED_AS, type Entry } from '../model/entry.js';
import { outcomeOf } from '../model/entryState.js';
import { type Outcome, OUTCOMES } from '../model/verdict.js';
import type { Services } from '../services/Services.js';
import { warnedBy } from './warnings.js';

export interface EntrySearch {
  readonly outcome?: Outcome;
  /** False is for those who are UNCHANGED or SKIPPED, and true for the rest. */
  readonly changing?: boolean;
  /** Part of an email. */
  readonly query?: string;
  readonly warning?: WarningCode;
}

/** The store finds entries by outcome. Any other search goes through them all. */
export async function findEntries(
  services: Services,
  change: Change,
  search: EntrySearch,
  window: Window,
): Promise<Page<Entry>> {
  const { history } = services.store;
  const { outcome, changing, query, warning } = search;
  const outcomes = OUTCOMES.filter(
    (each) => (outcome ?? each) === each && changing !== (each === 'UNCHANGED' || each === 'SKIPPED'),
  );
  const total = outcomes.reduce((sum, each) => sum + change.counts[COUNTED_AS[each]], 0);
  if (total === 0) return pageOf([], window);
  if (query === undefined && warning === undefined) {
    const wanted = outcomes.length < OUTCOMES.length ? outcomes : undefined;
    const nodes = await history.entryPage(change, wanted, window);
    return { nodes, hasNextPage: window.offset + window.limit < total, count: () => total };
  }

  const isWarned = warning ? await warnedBy(warning, change, services) : undefined;
  const part = query?.toLowerCase() ?? '';
  const found: Entry[] = [];
  await inSlices(await history.allEntries(change), (entry) => {
    const isNamed = (entry.email ?? '').toLowerCase().includes(part);
    if (isNamed && outcomes.includes(outcomeOf(entry.state)) && (isWarned?.(entry) ?? true)) {
      found.push(entry);
    }
  });
  return pageOf(found, window);
}
