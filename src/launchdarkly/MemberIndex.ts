import { emailKey, type Member } from '../access/member.js';
import { inSlices } from '../common/inSlices.js';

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
      for (const member of this.byId.values()) addHolder(this.#holders, member);
    }
    return this.#holders.get(emailKey(email)) ?? [];
  }

  only(ids: readonly string[], emails: readonly string[]): MemberIndex {
    const named = ids.flatMap((id) => this.byId.get(id) ?? []);
    return MemberIndex.of([...named, ...emails.flatMap((email) => this.withEmail(email))]);
  }

  /** Those of these addresses that fit nobody here. Both lists can be long, so other requests get turns meanwhile. */
  async lacking(emails: readonly string[]): Promise<string[]> {
    if (emails.length > 0 && !this.#holders) {
      const holders = new Map<string, Member[]>();
      await inSlices([...this.byId.values()], (member) => addHolder(holders, member));
      this.#holders = holders;
    }
    const lacked: string[] = [];
    await inSlices(emails, (email) => this.withEmail(email).length === 0 && lacked.push(email));
    return lacked;
  }

  /** The members of both. Where both hold a member, the later read counts. */
  with(later: MemberIndex): MemberIndex {
    if (later.provesAbsence) return later;
    if (later.byId.size === 0) return this;
    return new MemberIndex(new Map([...this.byId, ...later.byId]), this.complete || later.complete);
  }
}

function addHolder(holders: Map<string, Member[]>, member: Member): void {
  const key = emailKey(member.email);
  if (!holders.get(key)?.push(member)) holders.set(key, [member]);
}
