import type { UpstreamError } from '../../launchdarkly/UpstreamError.js';
import type { Ledger } from '../record/Ledger.js';
import type { Task, Worklist } from './Worklist.js';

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

  accepted({ target }: Task): void {
    this.#accepted.add(target);
  }

  refused(task: Task, error: UpstreamError): void {
    const strikes = (this.#strikes.get(task.target) ?? 0) + 1;
    this.#strikes.set(task.target, strikes);
    const hopeless = strikes >= STRIKES && !this.#accepted.has(task.target);
    const tasks = hopeless ? this.worklist.open().filter(({ target }) => target === task.target) : [task];
    for (const { move } of tasks) this.ledger.fail(move, error.facts.said ?? error.message);
  }
}

/** LaunchDarkly objects to what the request says, so sending it again is no use. */
export function isInvalidRequest({ facts: { status } }: UpstreamError): boolean {
  return status === 400 || status === 413 || status === 422;
}
