interface LateWrite {
  dueAt: number;
  land: (at: number) => void;
}

/** Writes that were taken in, and are carried out after their caller has stopped waiting. */
export class LateWrites {
  /** Soonest first. */
  private waiting: LateWrite[] = [];
  private timer?: NodeJS.Timeout;

  /** A clock that is given may jump or stand still, so only the real one is followed with a timer. */
  constructor(private readonly clock?: () => number) {}

  add(dueAt: number, land: LateWrite['land']): void {
    this.waiting = [...this.waiting, { dueAt, land }].sort((a, b) => a.dueAt - b.dueAt);
    this.settle();
  }

  settle(): void {
    if (this.waiting.length === 0) return;
    const now = (this.clock ?? Date.now)();
    // One at a time, since a write that lands may add another.
    while (this.waiting[0] && this.waiting[0].dueAt <= now) {
      const due = this.waiting.shift();
      due?.land(due.dueAt);
    }
    clearTimeout(this.timer);
    const [next] = this.waiting;
    if (next && !this.clock) this.timer = setTimeout(() => this.settle(), next.dueAt - now).unref();
  }

  clear(): void {
    clearTimeout(this.timer);
    this.waiting = [];
  }
}
