import { createLocalJWKSet, errors, type JSONWebKeySet, type JWTVerifyGetKey } from 'jose';
import type { BaseLogger } from 'pino';
import type { Dispatcher } from 'undici';
import type { Clock } from '../common/Clock.js';
import { exchange, NoAnswer } from '../launchdarkly/exchange.js';
import { HttpError } from './HttpError.js';

export interface SigningKeysOptions {
  readonly jwksUrl: string;
  readonly dispatcher: Dispatcher;
  readonly clock: Clock;
  readonly log: Pick<BaseLogger, 'warn'>;
}

const FRESH_MS = 5 * 60_000;
/** Since the last good fetch. Not for ever, or a key that was withdrawn during an outage would stay good. */
const KEPT_MS = 60 * 60_000;
const COOLDOWN_MS = 1000;
const TIMEOUT_MS = 5000;

/** The identity provider's public keys, kept through an outage. jose's remote set drops them once they are stale. */
export class SigningKeys {
  #held?: { readonly find: JWTVerifyGetKey; readonly at: number };
  /** Why the last fetch failed, if it did. */
  #failure?: string;
  #triedAt = -Infinity;
  #fetching?: Promise<void>;

  constructor(private readonly options: SigningKeysOptions) {}

  readonly find: JWTVerifyGetKey = async (header, token) => {
    if (this.#age >= FRESH_MS) {
      const refreshed = this.#refresh();
      // Once the outage is known, callers do not wait for each new try.
      if (!this.#failure || this.#age >= KEPT_MS) await refreshed;
    }
    try {
      return await this.#usable(header, token);
    } catch (error) {
      if (!(error instanceof errors.JWKSNoMatchingKey)) throw error;
    }
    // An unknown key may be a new one.
    await this.#refresh();
    if (this.#failure) throw this.#unavailable();
    return this.#usable(header, token);
  };

  get #age(): number {
    return this.options.clock.now() - (this.#held?.at ?? -Infinity);
  }

  get #usable(): JWTVerifyGetKey {
    if (!this.#held || this.#age >= KEPT_MS) throw this.#unavailable();
    return this.#held.find;
  }

  /** The caller's token may be good, so this is no 401. */
  #unavailable(): HttpError {
    const message = `The identity provider's keys cannot be fetched (${this.#failure}). Try again; if it lasts, check ROLECALL_JWKS_URL and HTTPS_PROXY.`;
    return new HttpError(503, 'UPSTREAM_UNAVAILABLE', message);
  }

  async #refresh(): Promise<void> {
    const { clock } = this.options;
    if (Math.abs(clock.now() - this.#triedAt) >= COOLDOWN_MS) {
      this.#fetching ??= this.#fetch().finally(() => {
        this.#triedAt = clock.now();
        this.#fetching = undefined;
      });
    }
    await this.#fetching;
  }

  async #fetch(): Promise<void> {
    const { jwksUrl, dispatcher, clock, log } = this.options;
    const { origin, pathname, search } = new URL(jwksUrl);
    try {
      const request = { origin, path: pathname + search, method: 'GET' };
      const { status, body } = await exchange(dispatcher, request, TIMEOUT_MS);
      if (status !== 200) throw new NoAnswer(`it answered ${status}`, true);
      // jose checks the shape.
      const keys: JSONWebKeySet = JSON.parse(new TextDecoder().decode(body));
      this.#held = { find: createLocalJWKSet(keys), at: clock.now() };
      this.#failure = undefined;
    } catch (error) {
      const isNews = !this.#failure;
      this.#failure = error instanceof NoAnswer ? error.message : 'its answer is not a key set';
      if (isNews) log.warn({ requestId: 'sign-in' }, this.#unavailable().message);
    }
  }
}
