import type { Expansions } from '../launchdarkly/expansions.js';

/** A read that has yet to begin, and the actors who wait for it. */
export class NextRead<Result> {
  expansions: Expansions = [];
  #settle: (read: Promise<Result>) => void = () => {};
  readonly #result = new Promise<Result>((resolve) => (this.#settle = resolve));
  readonly #waits = new Map<string, Promise<Result>>();

  /** `queue` is called once for each actor. If it fails, so does that actor's wait, and nobody else's. */
  join(actor: string, queue: () => Promise<void>): Promise<Result> {
    const wait = this.#waits.get(actor) ?? Promise.race([this.#result, queue().then(() => this.#result)]);
    this.#waits.set(actor, wait);
    return wait;
  }

  /** Gives how many actors still wait. */
  leave(actor: string): number {
    this.#waits.delete(actor);
    return this.#waits.size;
  }

  /** Resolves once the read has ended, well or not. */
  async begin(read: Promise<Result>): Promise<void> {
    this.#settle(read);
    await Promise.allSettled([read]);
  }
}
