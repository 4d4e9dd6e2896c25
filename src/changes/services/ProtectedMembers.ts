import { without } from '../../access/lists.js';
import { emailKey, type Member } from '../../access/member.js';
import type { Clock } from '../../common/Clock.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import type { ChangeStore, Pin } from '../model/ChangeStore.js';
import { idsOf } from '../model/entry.js';
import type { Policy } from '../model/policy.js';
import type { Account } from './Account.js';

/** Gives the reason why a member may never be changed, or null. */
export type Protection = (member: Member) => string | null;

const LOOK_AGAIN_MS = 60_000;
const OWNER = "This is the account's owner, whom LaunchDarkly lets nobody change.";
const OWN_MEMBER = 'This is the member whose token Rolecall uses, and a token cannot change its own member.';

/** An address in the policy is pinned to whoever has it, so that a new address does not end their protection. */
export class ProtectedMembers {
  readonly #emails: string[];
  readonly #ids: string[];
  #lookedAt = -Infinity;

  constructor(
    private readonly services: { account: Account; clock: Clock; store: ChangeStore; policy: Policy },
  ) {
    const names = services.policy.protectedMembers.map(emailKey);
    this.#emails = names.filter((name) => name.includes('@'));
    this.#ids = without(names, this.#emails);
  }

  async protection(launchDarkly: LaunchDarkly): Promise<Protection> {
    const { ownMemberId } = await this.services.account.identity();
    const pinnedIds = (await this.pinned(launchDarkly)).map(({ memberId }) => memberId.toLowerCase());
    const listed = new Set([...this.#emails, ...this.#ids, ...pinnedIds]);
    return ({ id, email, access }) => {
      if (access.role === 'owner') return OWNER;
      if (id === ownMemberId) return OWN_MEMBER;
      const isListed = listed.size > 0 && (listed.has(id.toLowerCase()) || listed.has(emailKey(email)));
      return isListed ? 'This member is protected by the policy (protectedMembers).' : null;
    };
  }

  /** The pins for the policy's addresses. One that fits nobody yet is looked for again now and then. */
  async pinned({ members }: LaunchDarkly): Promise<Pin[]> {
    const pins = await this.#stored();
    const loose = this.#emails.filter((email) => !pins.some((pin) => pin.email === email));
    const now = this.services.clock.now();
    if (loose.length === 0 || now - this.#lookedAt < LOOK_AGAIN_MS) return pins;
    await this.pin([...(await members.lookUp([], loose)).byId.values()]);
    this.#lookedAt = now;
    return this.#stored();
  }

  /** Pins those of these members who have a protected address. */
  async pin(members: readonly Member[]): Promise<void> {
    if (this.#emails.length === 0) return;
    const listed = members.filter(({ email }) => this.#emails.includes(emailKey(email)));
    const pins = listed.map(({ id, email }) => ({ email: emailKey(email), memberId: id }));
    await this.services.store.pins.add(pins);
  }

  /** The members whom the policy lists, asked for directly, since a scan that missed one would not spare them. */
  async listed({ members }: LaunchDarkly): Promise<Member[]> {
    const ids = [...this.#ids, ...idsOf(await this.#stored())];
    if (ids.length + this.#emails.length === 0) return [];
    return [...(await members.lookUp(ids, this.#emails)).byId.values()];
  }

  async #stored(): Promise<Pin[]> {
    if (this.#emails.length === 0) return [];
    return (await this.services.store.pins.all()).filter(({ email }) => this.#emails.includes(email));
  }
}
