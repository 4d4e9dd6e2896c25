import * as oidc from 'openid-client';
import type { JWTPayload } from 'jose';
import { type Dispatcher, fetch } from 'undici';

export interface OidcSettings {
  readonly issuer: string;
  readonly clientId: string;
  readonly clientSecret?: string;
}

/** What the browser has to bring back, to show that it began this sign-in. */
export interface Attempt {
  readonly verifier: string;
  readonly state: string;
  readonly nonce: string;
}

const TIMEOUT_SECONDS = 10;

/** The code flow with PKCE, against one provider. */
export class OidcClient {
  #configuration: Promise<oidc.Configuration> | undefined;

  constructor(
    private readonly settings: OidcSettings,
    private readonly redirectUri: string,
    private readonly dispatcher: Dispatcher,
  ) {}

  async begin(): Promise<{ url: string; attempt: Attempt }> {
    const configuration = await this.#discover();
    const attempt = {
      verifier: oidc.randomPKCECodeVerifier(),
      state: oidc.randomState(),
      nonce: oidc.randomNonce(),
    };
    // A provider may refuse a scope that it does not know.
    const hasGroups = configuration.serverMetadata().scopes_supported?.includes('groups');
    const url = oidc.buildAuthorizationUrl(configuration, {
      redirect_uri: this.redirectUri,
      scope: `openid email profile${hasGroups ? ' groups' : ''}`,
      code_challenge: await oidc.calculatePKCECodeChallenge(attempt.verifier),
      code_challenge_method: 'S256',
      state: attempt.state,
      nonce: attempt.nonce,
    });
    return { url: url.href, attempt };
  }

  /** The verified claims. Some providers leave the `wanted` ones out of the ID token, and give them at userinfo. */
  async finish(search: string, attempt: Attempt, wanted: readonly string[]): Promise<JWTPayload> {
    const configuration = await this.#discover();
    const tokens = await oidc.authorizationCodeGrant(configuration, new URL(this.redirectUri + search), {
      pkceCodeVerifier: attempt.verifier,
      expectedState: attempt.state,
      expectedNonce: attempt.nonce,
    });
    const claims = tokens.claims();
    if (!claims) throw new Error('The provider sent no ID token.');
    if (wanted.every((name) => name in claims) || !configuration.serverMetadata().userinfo_endpoint) {
      return claims;
    }
    return { ...(await oidc.fetchUserInfo(configuration, tokens.access_token, claims.sub)), ...claims };
  }

  #discover(): Promise<oidc.Configuration> {
    const { issuer, clientId, clientSecret } = this.settings;
    const send: oidc.CustomFetch = (url, options) =>
      fetch(url, { ...options, dispatcher: this.dispatcher } as Parameters<
        typeof fetch
      >[1]) as Promise<unknown> as Promise<Response>;
    // The configuration allows plain http for loopback only.
    const execute = [
      oidc.enableNonRepudiationChecks,
      ...(issuer.startsWith('http:') ? [oidc.allowInsecureRequests] : []),
    ];
    const authentication = clientSecret === undefined ? oidc.None() : withSecret(clientSecret);
    return (this.#configuration ??= oidc
      .discovery(new URL(issuer), clientId, undefined, authentication, {
        execute,
        timeout: TIMEOUT_SECONDS,
        [oidc.customFetch]: send,
      })
      .catch((error: unknown) => {
        this.#configuration = undefined;
        throw error;
      }));
  }
}

/** In a header, which is the standard's default, unless the provider only takes it in the body. */
function withSecret(secret: string): oidc.ClientAuth {
  return (server, ...rest) => {
    const takesBasic = server.token_endpoint_auth_methods_supported?.includes('client_secret_basic') ?? true;
    (takesBasic ? oidc.ClientSecretBasic(secret) : oidc.ClientSecretPost(secret))(server, ...rest);
  };
}
