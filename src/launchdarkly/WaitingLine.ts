import { type Lane, PRIORITIES } from './Lane.js';
import type { Pacer } from './Pacer.js';
import { UpstreamError } from './UpstreamError.js';

interface Ticket {
  readonly route: string;
  readonly lane: Lane;
  readonly deadline: number;
  /** When the rate limit last held it back. */
  heldAt: number;
  readonly admit: () => void;
  readonly refuse: (error: UpstreamError) => void;
}

/** The start of a window, in which each actor whose queries waited for it can count on an equal part. */
interface Sharing {
  readonly since: number;
  readonly share: number;
  readonly used: Map<string, number>;
}

/** An answer that is still on its way may end a wait sooner. */
const LONGEST_NAP_MS = 250;
const SHARING_MS = 1000;

/** Where requests wait for the rate limit. They leave by priority, and actors' queries take turns. */
export class WaitingLine {
  #tickets: Ticket[] = [];
  #sharing: Sharing = { since: 0, share: Infinity, used: new Map() };
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly pacer: Pacer) {}

  /** Resolves once the pacer has counted the request as sent. It gives undefined if that is at once, as it mostly is. */
  enter(route: string, lane: Lane, deadline: number): Promise<void> | undefined {
    const now = Date.now();
    const isOpen = this.#tickets.length === 0 && now >= this.#sharing.since + SHARING_MS;
    if (isOpen && this.pacer.delay(route, now, lane.priority) === 0) {
      this.pacer.sending(route, lane.priority, now);
      return undefined;
    }
    return new Promise((admit, refuse) => {
      this.#tickets.push({ route, lane, deadline, heldAt: 0, admit, refuse });
      this.#serve();
    });
  }

  close(): void {
    clearTimeout(this.#timer);
    for (const { refuse } of this.#tickets.splice(0)) refuse(UpstreamError.heldBack(LONGEST_NAP_MS));
  }

  #serve(): void {
    const now = Date.now();
    const gone = new Set<Ticket>();
    let nap = LONGEST_NAP_MS;
    for (const ticket of inTurns(this.#tickets)) {
      const wait = this.#tryToAdmit(ticket, now);
      const isTooLate = wait > 0 && now + wait > ticket.deadline;
      if (isTooLate) ticket.refuse(UpstreamError.heldBack(wait));
      if (isTooLate || wait === 0) gone.add(ticket);
      else nap = Math.min(nap, wait);
    }
    this.#tickets = this.#tickets.filter((ticket) => !gone.has(ticket));
    clearTimeout(this.#timer);
    if (this.#tickets.length > 0) this.#timer = setTimeout(() => this.#serve(), nap);
  }

  /** Gives how long it has to wait yet. */
  #tryToAdmit(ticket: Ticket, now: number): number {
    const { route, lane } = ticket;
    const wait = this.pacer.delay(route, now, lane.priority);
    if (wait > 0) {
      ticket.heldAt = now;
      return wait;
    }
    if (lane.priority === 'query') {
      if (ticket.heldAt > this.#sharing.since) this.#sharing = this.#shareOut(route, now);
      const { since, share, used } = this.#sharing;
      const own = used.get(lane.actor) ?? 0;
      if (now < since + SHARING_MS) {
        if (own >= share) return since + SHARING_MS - now;
        used.set(lane.actor, own + 1);
      }
    }
    this.pacer.sending(route, lane.priority, now);
    ticket.admit();
    return 0;
  }

  /** Without this, one actor's backlog would spend the window before another's scan had asked for its second page. */
  #shareOut(route: string, now: number): Sharing {
    const actors = new Set(
      this.#tickets.flatMap(({ lane }) => (lane.priority === 'query' ? lane.actor : [])),
    );
    return {
      since: now,
      share: Math.ceil(this.pacer.room(route, 'query', now) / actors.size),
      used: new Map(),
    };
  }
}

/** By priority, then every actor's first, then every actor's second. */
function inTurns(tickets: readonly Ticket[]): Ticket[] {
  const counts = new Map<string, number>();
  return tickets
    .map((ticket) => {
      const { lane } = ticket;
      const turn = lane.priority === 'query' ? (counts.get(lane.actor) ?? 0) : 0;
      if (lane.priority === 'query') counts.set(lane.actor, turn + 1);
      return { ticket, rank: PRIORITIES.indexOf(lane.priority), turn };
    })
    .toSorted((a, b) => a.rank - b.rank || a.turn - b.turn)
    .map(({ ticket }) => ticket);
}
