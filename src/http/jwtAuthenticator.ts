import { createRemoteJWKSet, customFetch, errors, type JWTPayload, jwtVerify } from 'jose';
import type { Dispatcher } from 'undici';
import type { Permission } from '../graphql/Context.js';
import { isObject, textOf, textsOf } from '../launchdarkly/wire.js';
import { type Principal, principal, unauthenticated } from './Authenticator.js';
import { HttpError } from './HttpError.js';

export interface IdentityProvider {
  readonly jwksUrl: string;
  readonly issuer: string;
  readonly audience: string;
}

export interface SignInPolicy {
  readonly actorClaim: string;
  readonly groupsClaim: string;
  /** By group name, in lower case. */
  readonly groups: ReadonlyMap<string, readonly Permission[]>;
}

export interface JwtOptions extends IdentityProvider, SignInPolicy {
  /** Whether the policy has limits for a group. Only groups that matter are kept, since they are stored with each change. */
  readonly hasLimits: (group: string) => boolean;
  readonly dispatcher: Dispatcher;
}

/** Signatures by a private key only. With HMAC, anyone who has the public keys could sign. */
const ALGORITHMS = ['RS', 'PS', 'ES']
  .flatMap((family) => [256, 384, 512].map((bits) => `${family}${bits}`))
  .concat('EdDSA', 'Ed25519');

export function jwtAuthenticator(options: JwtOptions): (token: string) => Promise<Principal> {
  const { jwksUrl, issuer, audience, dispatcher } = options;
  const keys = createRemoteJWKSet(new URL(jwksUrl), {
    // An unknown key ID means a rotation, so the keys are fetched again, though not more than once a second.
    cooldownDuration: 1000,
    cacheMaxAge: 5 * 60_000,
    [customFetch]: (url, { signal }) => fetchKeys(new URL(url), signal, dispatcher),
  });
  return async (token) => {
    const checks = { issuer, audience, algorithms: ALGORITHMS, requiredClaims: ['exp'], clockTolerance: 5 };
    const { payload } = await jwtVerify(token, keys, checks).catch((error: unknown) => {
      throw error instanceof HttpError
        ? error
        : unauthenticated(`This token is not valid: ${faultOf(error)}.`);
    });
    const claimed = claimOf(payload, options.groupsClaim);
    const groups = (typeof claimed === 'string' ? [claimed] : textsOf(claimed))
      .map((group) => group.toLowerCase())
      .filter((group) => options.groups.has(group) || options.hasLimits(group));
    const permissions = groups.flatMap((group) => options.groups.get(group) ?? []);
    return principal({ name: actorOf(payload, options.actorClaim), groups }, permissions);
  };
}

async function fetchKeys(url: URL, signal: AbortSignal, dispatcher: Dispatcher): Promise<Response> {
  try {
    const request = { origin: url.origin, path: url.pathname + url.search, method: 'GET', signal } as const;
    const keys = await (await dispatcher.request(request)).body.json();
    if (isObject(keys) && Array.isArray(keys.keys)) return Response.json(keys);
  } catch {
    // The caller's token may be good, so this is no 401.
  }
  throw new HttpError(
    503,
    'UPSTREAM_UNAVAILABLE',
    "The identity provider's keys cannot be fetched. Try again; if it lasts, check ROLECALL_JWKS_URL.",
  );
}

function faultOf(error: unknown): string {
  if (error instanceof errors.JWTExpired) return 'it has expired';
  if (error instanceof errors.JWTClaimValidationFailed) {
    return `its "${error.claim}" claim is missing or wrong`;
  }
  return "it is not signed by one of the identity provider's keys";
}

function actorOf(payload: JWTPayload, claim: string): string {
  const name = textOf(claimOf(payload, claim))?.trim();
  if (!name || name.length > 256 || /\p{C}/u.test(name)) {
    throw unauthenticated(`This token has no usable "${claim}" claim.`);
  }
  if (/^(key|group|rolecall):/i.test(name)) {
    throw unauthenticated(`This token's "${claim}" claim is a reserved name.`);
  }
  if (claim === 'email' && String(payload.email_verified) === 'false') {
    throw unauthenticated("This token's email is not verified.");
  }
  // Two spellings of one address must not count as two people, or one could approve the other.
  return name.includes('@') ? name.toLowerCase() : name;
}

/** A claim's name may hold dots, as a URL does, or be a path, as in realm_access.roles. */
function claimOf(payload: JWTPayload, name: string): unknown {
  return (
    payload[name] ??
    name.split('.').reduce<unknown>((value, key) => (isObject(value) ? value[key] : undefined), payload)
  );
}
