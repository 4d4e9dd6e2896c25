/** Requests allowed in each window. A budget that is left out is unlimited and sends no headers. */
export interface RateLimit {
  /** Defaults to 10,000. */
  windowMs?: number;
  global?: number;
  route?: number;
  token?: number;
  /** Whether a 429 also carries Retry-After. */
  retryAfter?: boolean;
}

export interface Admission {
  allowed: boolean;
  headers: Record<string, string>;
}

/** Fixed windows, each opened by the first request after the last one closed. */
export class RateLimiter {
  private resetAt = 0;
  private spent = new Map<string, number>();

  constructor(private readonly limits: RateLimit) {}

  admit(routeName: string): Admission {
    const { windowMs = 10_000, global, route, token, retryAfter } = this.limits;
    const now = Date.now();
    if (now >= this.resetAt) {
      this.resetAt = now + windowMs;
      this.spent.clear();
    }
    const budgets = [
      { header: 'Global', key: 'global', limit: global, reset: 'X-Ratelimit-Reset' },
      { header: 'Route', key: routeName, limit: route, reset: 'X-Ratelimit-Reset' },
      { header: 'Auth-Token', key: 'token', limit: token, reset: 'X-Ratelimit-Auth-Token-Reset' },
    ];
    const allowed = budgets.every(({ key, limit = Infinity }) => (this.spent.get(key) ?? 0) < limit);

    const headers: Record<string, string> = {};
    for (const { header, key, limit, reset } of budgets) {
      if (limit === undefined) continue;
      const spent = (this.spent.get(key) ?? 0) + Number(allowed);
      this.spent.set(key, spent);
      headers[`X-Ratelimit-${header}-Limit`] = String(limit);
      headers[`X-Ratelimit-${header}-Remaining`] = String(limit - spent);
      headers[reset] = String(this.resetAt);
    }
    if (!allowed && retryAfter) headers['Retry-After'] = String(Math.ceil((this.resetAt - now) / 1000));
    return { allowed, headers };
  }
}
