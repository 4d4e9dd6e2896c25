import type { Advice } from '../model/change.js';
import type { Entry } from '../model/entry.js';
import type { ReplaceAll } from '../plan/Plan.js';
import type { Services } from '../services/Services.js';
import type { RunJournal } from './RunJournal.js';
import type { Worklist } from './Worklist.js';

/** What the parts of one run of a change share. */
export interface Run extends Services {
  readonly journal: RunJournal;
  readonly worklist: Worklist;
  readonly fresh: FreshRead | undefined;
}

/** The read from which a change was just planned or checked, so that its run need not read again. */
export interface FreshRead {
  readonly at: number;
  /** The batch log's mark from before the read. */
  readonly mark: number;
  readonly entries: Entry[];
  readonly replaceAll?: ReplaceAll;
  /** What has come of the reads that the plan did not wait for. */
  readonly advice?: Promise<Advice>;
}

/** Nothing is written from a read older than this. */
export const MAX_READ_AGE_MS = 30_000;

/** A read from the future shows that the clock has stepped back, so its age is unknown. */
export function isFresh(readAt: number | undefined, now: number): boolean {
  return readAt !== undefined && readAt <= now && now - readAt < MAX_READ_AGE_MS;
}
