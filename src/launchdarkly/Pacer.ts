import type { IncomingHttpHeaders } from 'node:http';

export const WINDOW_MS = 10_000;
/** The budget belongs to the whole account, so this part of every limit is left to its other tools. */
const RESERVE = 0.2;
/** Queries leave this much, so that however many there are, a change finds budget. */
const RESERVE_FROM_QUERIES = 0.4;
/** Timers and clocks are not exact; arriving just before a reset would earn a 429. */
const MARGIN_MS = 25;
const PAST_RESET_PAUSE_MS = 1000;

interface Budget {
  limit: number;
  remaining: number;
  resetAt: number;
  /** The reset header as sent, which tells one window from the next. Undefined after a refill. */
  window: number | undefined;
}

/** Works out from LaunchDarkly's rate-limit headers how long the next request has to wait. */
export class Pacer {
  readonly #budgets = new Map<string, Budget>();
  readonly #inFlight = new Map<string, number>();
  #blockedUntil = 0;

  /** Milliseconds until a request on this route may be sent. One that `yields` waits sooner. */
  delay(route: string, now = Date.now(), yields = false): number {
    const reserve = yields ? RESERVE_FROM_QUERIES : RESERVE;
    let readyAt = this.#blockedUntil;
    for (const name of budgetNames(route)) {
      const budget = this.#budgets.get(name);
      if (!budget) continue;
      if (now >= budget.resetAt) {
        budget.remaining = budget.limit - (this.#inFlight.get(name) ?? 0);
        budget.resetAt = now + WINDOW_MS;
        budget.window = undefined;
      }
      if (budget.remaining <= Math.floor(budget.limit * reserve)) readyAt = Math.max(readyAt, budget.resetAt);
    }
    return Math.max(0, readyAt - now);
  }

  sending(route: string): void {
    for (const name of budgetNames(route)) {
      this.#inFlight.set(name, (this.#inFlight.get(name) ?? 0) + 1);
      const budget = this.#budgets.get(name);
      if (budget) budget.remaining -= 1;
    }
  }

  /** Call once for every `sending`, with no headers if no answer came. */
  answered(route: string, status = 0, headers: IncomingHttpHeaders = {}, now = Date.now()): void {
    for (const name of budgetNames(route)) {
      const inFlight = (this.#inFlight.get(name) ?? 1) - 1;
      this.#inFlight.set(name, inFlight);
      this.#learn(name === route ? 'route' : name, name, inFlight, headers, now);
    }
    if (status === 429 || status === 503) {
      this.#blockedUntil = Math.max(this.#blockedUntil, retryTime(status, headers, now));
    }
  }

  #learn(kind: string, name: string, inFlight: number, headers: IncomingHttpHeaders, now: number): void {
    const remaining = numberIn(headers[`x-ratelimit-${kind}-remaining`]);
    if (remaining === undefined) return;
    const known = this.#budgets.get(name);
    const window = numberIn(headers[`x-ratelimit-${kind}-reset`]) ?? numberIn(headers['x-ratelimit-reset']);
    // A slow answer from the last window says nothing about this one.
    if (window !== undefined && known?.window !== undefined && window < known.window && window <= now) return;
    const resetAt =
      window === undefined ? (known?.resetAt ?? now + WINDOW_MS) : localTime(window, headers, now);
    const sameWindow =
      known !== undefined && window !== undefined && known.window === window && resetAt > now;
    const limit =
      numberIn(headers[`x-ratelimit-${kind}-limit`]) ?? Math.max(known?.limit ?? 0, remaining + 1);
    this.#budgets.set(name, {
      limit: Math.max(1, limit),
      // Within a window answers can arrive out of order, so the lowest figure is the newest.
      remaining: sameWindow ? Math.min(known.remaining, remaining) : remaining - inFlight,
      resetAt: resetAt > now ? resetAt : now + PAST_RESET_PAUSE_MS,
      window,
    });
  }
}

function budgetNames(route: string): string[] {
  return ['global', 'auth-token', route];
}

function retryTime(status: number, headers: IncomingHttpHeaders, now: number): number {
  const seconds = numberIn(headers['retry-after']);
  if (seconds !== undefined) return now + seconds * 1000 + MARGIN_MS;
  // A spent budget already holds back its own routes; a 429 that names none holds back all of them.
  const namesBudget = ['global', 'auth-token', 'route'].some(
    (kind) => numberIn(headers[`x-ratelimit-${kind}-remaining`]) === 0,
  );
  const reset = numberIn(headers['x-ratelimit-reset']) ?? numberIn(headers['x-ratelimit-auth-token-reset']);
  return status === 429 && !namesBudget && reset !== undefined ? localTime(reset, headers, now) : 0;
}

/** A time on LaunchDarkly's clock, on ours. The Date header counts whole seconds, so only a clear skew is corrected. */
function localTime(time: number, headers: IncomingHttpHeaders, now: number): number {
  const skew = now - Date.parse(headers.date ?? '');
  return time + (Math.abs(skew) > 2000 ? skew : 0) + MARGIN_MS;
}

function numberIn(header: string | string[] | undefined): number | undefined {
  const value = typeof header === 'string' && header !== '' ? Number(header) : NaN;
  return Number.isFinite(value) ? value : undefined;
}
