/** Too many heavy reads are waiting already. The message is for the caller. */
export class QueueFull extends Error {
  override readonly name = 'QueueFull';
}

const AT_ONCE = 4;
const WAITING_FOR_EACH = 50;
const WAITING_IN_ALL = 200;

/** Runs a few heavy reads at once. Actors take turns, however many each has waiting. */
export class FairQueue {
  /** In the order of their turns. */
  readonly #waiting = new Map<string, (() => void)[]>();
  #running = 0;

  async run<Result>(actor: string, work: () => Promise<Result>): Promise<Result> {
    if (this.#running < AT_ONCE) this.#running += 1;
    else await this.#turnOf(actor);
    try {
      return await work();
    } finally {
      this.#handOn();
    }
  }

  #turnOf(actor: string): Promise<void> {
    const own = this.#waiting.get(actor) ?? [];
    if (own.length >= WAITING_FOR_EACH || [...this.#waiting.values()].flat().length >= WAITING_IN_ALL) {
      throw new QueueFull(
        'Too many searches of the whole account are waiting. Try again shortly, or allow an older read with maxAgeSeconds.',
      );
    }
    this.#waiting.set(actor, own);
    return new Promise((resolve) => own.push(resolve));
  }

  #handOn(): void {
    const [next] = this.#waiting;
    if (!next) return void (this.#running -= 1);
    const [actor, [start, ...rest]] = next;
    this.#waiting.delete(actor);
    if (rest.length > 0) this.#waiting.set(actor, rest);
    start?.();
  }
}
