import { NoAnswer } from './exchange.js';
import { REREAD_MS } from './timing.js';

export type UpstreamCode =
  'UPSTREAM_UNAUTHORIZED' | 'UPSTREAM_FORBIDDEN' | 'UPSTREAM_RATE_LIMITED' | 'UPSTREAM_UNAVAILABLE';

interface Facts {
  readonly status?: number;
  /** LaunchDarkly's own words, where it gave any. */
  readonly said?: string;
  /** The request may have been carried out. */
  readonly mayHaveLanded?: boolean;
  readonly timedOut?: boolean;
  /** How long until the request may be sent. */
  readonly waitMs?: number;
  /** It could have waited, but urgent work needs what its sender holds. The sender should let go and ask again. */
  readonly gaveWay?: boolean;
  /** Nothing has failed, but reads do not show a recent write yet. */
  readonly lags?: boolean;
}

/** A failed call to LaunchDarkly. The message is safe to show to a caller and says what to do. */
export class UpstreamError extends Error {
  override readonly name = 'UpstreamError';

  constructor(
    readonly code: UpstreamCode,
    message: string,
    readonly facts: Facts = {},
  ) {
    super(message);
  }

  /** Whether the same request may succeed later, with nobody stepping in. */
  get isTransient(): boolean {
    const { status } = this.facts;
    return status === undefined || status >= 500 || [408, 409, 429].includes(status);
  }

  /** LaunchDarkly objects to what the request says, so sending it again is no use. */
  get isInvalidRequest(): boolean {
    return [400, 413, 422].includes(this.facts.status ?? 0);
  }

  static fromStatus(status: number, said: string | undefined, route: string): UpstreamError {
    if (status === 407) return UpstreamError.#proxyWantsSignIn();
    const answer = `LaunchDarkly answered ${route} with ${status}${said ? ` (${said})` : ''}.`;
    const [code, remedy] = REMEDIES[status] ?? ['UPSTREAM_UNAVAILABLE', generalRemedy(status)];
    return new UpstreamError(code, `${answer} ${remedy}`, {
      status,
      said,
      mayHaveLanded: status >= 500 || status === 408,
      timedOut: status === 408 || status === 504,
    });
  }

  static fromNetwork(error: unknown, host: string): UpstreamError {
    const failure = error instanceof NoAnswer ? error : new NoAnswer('network error', true);
    if (failure.proxyStatus === 407) return UpstreamError.#proxyWantsSignIn();
    return new UpstreamError(
      'UPSTREAM_UNAVAILABLE',
      `LaunchDarkly at ${host} did not answer (${failure.message}). Try again; if it lasts, check LAUNCHDARKLY_API_HOST, HTTPS_PROXY and the network.`,
      { mayHaveLanded: failure.wasSent, timedOut: failure.wasSent && failure.timedOut },
    );
  }

  static #proxyWantsSignIn(): UpstreamError {
    return new UpstreamError(
      'UPSTREAM_UNAVAILABLE',
      'The proxy answered 407 (Proxy Authentication Required), so the request did not reach LaunchDarkly. Put a valid user and password in HTTPS_PROXY, as in http://user:password@proxy:3128.',
      { status: 407, mayHaveLanded: false },
    );
  }

  /** The request was not sent, since the rate limit would have refused it. */
  static heldBack(waitMs: number, gaveWay = false): UpstreamError {
    const message = `LaunchDarkly's rate limit for this account is spent. Try again in ${Math.ceil(waitMs / 1000)} s.`;
    return new UpstreamError('UPSTREAM_RATE_LIMITED', message, { waitMs, gaveWay });
  }

  static lagging(): UpstreamError {
    const message = "LaunchDarkly's reads do not show a recent write yet. Try again in ten seconds.";
    return new UpstreamError('UPSTREAM_UNAVAILABLE', message, { waitMs: REREAD_MS, lags: true });
  }

  static unreadable(what: string): UpstreamError {
    return new UpstreamError(
      'UPSTREAM_UNAVAILABLE',
      `LaunchDarkly's answer could not be read: ${what}. Check that LAUNCHDARKLY_API_HOST is LaunchDarkly's API and that no proxy answers in its place.`,
      { mayHaveLanded: true },
    );
  }
}

/** For `catch`: gives a failed call's error as a value, and throws any other. */
export function upstreamError(error: unknown): UpstreamError {
  if (error instanceof UpstreamError) return error;
  throw error;
}

/** Turns one HTTP status into null, for reads where it is an answer rather than a failure. */
export async function nullOn<Value>(status: number, read: Promise<Value>): Promise<Value | null> {
  try {
    return await read;
  } catch (error) {
    if (error instanceof UpstreamError && error.facts.status === status) return null;
    throw error;
  }
}

/** For a read that an answer can do without. */
export async function unlessUnreadable<Value>(read: () => Promise<Value>): Promise<Value | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof UpstreamError && !error.facts.gaveWay) return undefined;
    throw error;
  }
}

const REMEDIES: Partial<Record<number, [UpstreamCode, string]>> = {
  401: [
    'UPSTREAM_UNAUTHORIZED',
    'Set LAUNCHDARKLY_ACCESS_TOKEN to a current API access token (not an SDK key) from the account at LAUNCHDARKLY_API_HOST.',
  ],
  403: [
    'UPSTREAM_FORBIDDEN',
    "The token lacks the right, or the account's plan lacks the feature. Run `rolecall check` to see what is allowed.",
  ],
  429: ['UPSTREAM_RATE_LIMITED', "The account's rate limit is spent. Try again in ten seconds."],
};

function generalRemedy(status: number): string {
  if (status >= 300 && status < 400) {
    return 'Redirects are not followed, so that the token goes nowhere else. Set LAUNCHDARKLY_API_HOST to the final address.';
  }
  return "Try again; if it lasts, check LAUNCHDARKLY_API_HOST and LaunchDarkly's status page.";
}
