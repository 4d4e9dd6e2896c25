import type { Ledger } from '../record/Ledger.js';
import type { Services } from '../Services.js';
import type { Recorder } from './Recorder.js';
import type { Refusals } from './Refusals.js';
import type { Verifier } from './Verifier.js';
import type { Worklist } from './Worklist.js';

/** What the ways of sending a batch share. */
export interface Sending {
  readonly services: Services;
  readonly ledger: Ledger;
  readonly recorder: Recorder;
  readonly worklist: Worklist;
  readonly verifier: Verifier;
  readonly refusals: Refusals;
}
