import type { Problems } from '../../common/Problems.js';
import type { Lookup } from '../input/Lookup.js';
import type { Term } from '../model/change.js';
import type { Intent } from '../model/intent.js';
import type { Services } from '../services/Services.js';
import type { Plan } from './Plan.js';

export interface Planning {
  readonly services: Services;
  readonly lookup: Lookup;
  readonly problems: Problems;
  readonly plan: Plan;
  readonly term: Term;
  /** The caller's name. */
  readonly actor: string;
}

/** What one mutation contributes to the pipeline: who is changed, and what access they get. */
export interface Planner {
  /** The mutation's name. */
  readonly kind: string;
  /** Its entries' intent, but for their edits. Most are plain edits, and leave it out. */
  readonly intent?: Intent;
  /** Its arguments, which tell a retry from another request under the same idempotency key. */
  readonly input: unknown;
  /** How many members the arguments list, repeats included. */
  readonly listed: number;
  /** Adds entries to the plan, or problems. */
  fill(planning: Planning): Promise<void>;
}
