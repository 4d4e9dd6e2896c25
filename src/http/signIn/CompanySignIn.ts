import { randomBytes } from 'node:crypto';
import type { Clock } from '../../common/Clock.js';
import type { Sessions } from '../../store/Sessions.js';
import { type Principal, SESSION_PREFIX, unauthenticated } from '../Authenticator.js';
import { type PeoplePolicy, personIn, principalOf, whyNoGroups } from '../jwtAuthenticator.js';
import type { Attempt, OidcClient } from './OidcClient.js';

export const SESSION_SECONDS = 8 * 3600;

/** Turns a sign-in at the identity provider into a token that any replica takes. */
export class CompanySignIn {
  constructor(
    readonly provider: OidcClient,
    private readonly policy: PeoplePolicy,
    private readonly sessions: Sessions,
    private readonly clock: Clock,
  ) {}

  async finish(search: string, attempt: Attempt): Promise<string> {
    const { policy } = this;
    const wanted = policy.groups.size > 0 ? [policy.actorClaim, policy.groupsClaim] : [policy.actorClaim];
    const claims = await this.provider.finish(search, attempt, wanted);
    const session = { actor: personIn(claims, policy), whyNoGroups: whyNoGroups(claims, policy.groupsClaim) };
    const token = SESSION_PREFIX + randomBytes(32).toString('base64url');
    const now = this.clock.now();
    await this.sessions.open(token, session, now, now + SESSION_SECONDS * 1000);
    return token;
  }

  async isOpen(token: string): Promise<boolean> {
    return (await this.sessions.find(token, this.clock.now())) !== undefined;
  }

  /** Permissions come from the policy as it is now. */
  authenticate = async (token: string): Promise<Principal> => {
    const session = await this.sessions.find(token, this.clock.now());
    if (!session) throw unauthenticated('This sign-in has ended. Sign in again.');
    return { ...principalOf(session.actor, this.policy), whyNoGroups: session.whyNoGroups };
  };

  signOut(token: string): Promise<void> {
    return this.sessions.close(token);
  }
}
