import { emailKey, type Member } from '../access/member.js';

/** Members by ID and by address. It may hold more than were asked for. */
export class MemberIndex {
  #holders: Map<string, Member[]> | undefined;

  constructor(
    readonly byId: ReadonlyMap<string, Member>,
    /** Whether this is the whole account. */
    readonly complete: boolean,
    /** Whether one reply held the whole account. Only then does absence from it prove anything. */
    readonly provesAbsence = false,
  ) {}

  static of(members: readonly Member[]): MemberIndex {
    return new MemberIndex(new Map(members.map((member) => [member.id, member])), false);
  }

  /** Every member with this address, in any letter case. */
  withEmail(email: string): readonly Member[] {
    if (!this.#holders) {
      this.#holders = new Map();
      for (const member of this.byId.values()) {
        const key = emailKey(member.email);
        this.#holders.set(key, [...(this.#holders.get(key) ?? []), member]);
      }
    }
    return this.#holders.get(emailKey(email)) ?? [];
  }

  /** Those of these addresses that fit nobody here. */
  lacking(emails: readonly string[]): string[] {
    return emails.filter((email) => this.withEmail(email).length === 0);
  }

  /** The members of both. Where both hold a member, the later read counts. */
  with(later: MemberIndex): MemberIndex {
    if (later.provesAbsence) return later;
    if (later.byId.size === 0) return this;
    return new MemberIndex(new Map([...this.byId, ...later.byId]), this.complete || later.complete);
  }
}
