import type { UpstreamError } from '../../launchdarkly/UpstreamError.js';
import type { Ledger } from '../record/Ledger.js';
import type { Move } from '../entry.js';
import { targetOf, type Task, type Worklist } from './Worklist.js';

/** After this many refusals with no success, the fault is taken not to lie with the members. */
export const STRIKES = 3;

/** Fails members whom LaunchDarkly refuses one by one, and stops asking when it is the target that it refuses. */
export class Refusals {
  readonly #accepted = new Set<string>();
  readonly #strikes = new Map<string, number>();

  constructor(
    private readonly ledger: Ledger,
    private readonly worklist: Worklist,
  ) {}

  accepted(move: Move): void {
    this.#accepted.add(targetOf(move));
  }

  refused(task: Task, error: UpstreamError): void {
    const target = targetOf(task.move);
    const strikes = (this.#strikes.get(target) ?? 0) + 1;
    this.#strikes.set(target, strikes);
    const hopeless = strikes >= STRIKES && !this.#accepted.has(target);
    const others = hopeless ? this.worklist.waiting().filter(({ move }) => targetOf(move) === target) : [];
    for (const each of new Set([task, ...others])) {
      this.ledger.tell(each.move, { type: 'refused', reason: error.facts.said ?? error.message });
      // An end is tried again, and works out anew what it can give back.
      each.readAt = 0;
    }
  }
}

/** LaunchDarkly objects to what the request says, so sending it again is no use. */
export function isInvalidRequest({ facts: { status } }: UpstreamError): boolean {
  return status === 400 || status === 413 || status === 422;
}
