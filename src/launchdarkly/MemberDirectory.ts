import { hasAdminAccess } from '../access/effectiveRoles.js';
import { conditionsOf, type Match, type MemberOrder, sortMembers } from '../access/matching.js';
import { emailKey, type Member, teamRoles } from '../access/member.js';
import { chunksOf, type Page, pageOf, type Window } from '../common/page.js';
import { isPlainValue, listFilter } from './filters.js';
import { inParallel, Listing, type Slice } from './Listing.js';
import { readMembers } from './readMembers.js';
import type { RoleCatalogue } from './RoleCatalogue.js';
import type { Transport } from './Transport.js';

const PAGE_SIZE = 1000;
/** The most that are known to work in one filter. */
const VALUES_PER_FILTER = 50;

const SORTS: Record<MemberOrder, string> = {
  NAME_ASC: 'displayName',
  NAME_DESC: '-displayName',
  LAST_SEEN_ASC: 'lastSeen',
  LAST_SEEN_DESC: '-lastSeen',
};

/** Members by ID and by `emailKey`. It may hold more than were asked for. */
export class MemberIndex {
  #byEmail: Map<string, Member> | undefined;

  constructor(
    readonly byId: ReadonlyMap<string, Member>,
    /** Whether this is the whole account. */
    readonly complete: boolean,
  ) {}

  static of(members: readonly Member[]): MemberIndex {
    return new MemberIndex(new Map(members.map((member) => [member.id, member])), false);
  }

  get byEmail(): ReadonlyMap<string, Member> {
    this.#byEmail ??= new Map(Array.from(this.byId.values(), (member) => [emailKey(member.email), member]));
    return this.#byEmail;
  }
}

/** Reads members. Nothing here is kept between calls but the account's size, so no member is ever stale. */
export class MemberDirectory {
  #accountSize: number | undefined;

  constructor(
    private readonly transport: Transport,
    private readonly roles: RoleCatalogue,
  ) {}

  async everyone(): Promise<Member[]> {
    return [...(await this.scan()).byId.values()];
  }

  async scan(first?: Slice<Member>): Promise<MemberIndex> {
    const byId = await this.#listing([]).byId(first);
    this.#accountSize = byId.size;
    return new MemberIndex(byId, true);
  }

  /** Every member who meets all the conditions. */
  async matching(match: Match): Promise<Member[]> {
    const { terms } = listFilter(match);
    const conditions = conditionsOf(match);
    const candidates =
      match.members && !match.unseen
        ? [...match.members.values()]
        : await (terms.length > 0 ? this.#listing(terms).all() : this.everyone());
    return candidates.filter((member) => conditions.every((holds) => holds(member)));
  }

  async page(match: Match, order: MemberOrder, window: Window): Promise<Page<Member>> {
    const { terms, exact } = listFilter(match);
    if (exact) return this.#listing(terms, order).page(window);
    return pageOf(sortMembers(await this.matching(match), order), window);
  }

  /** Each team's members, from one scan when that is cheaper than a request for each team. */
  async ofTeams(keys: readonly string[]): Promise<Member[][]> {
    if (!this.#scanIsCheaperThan(keys.length)) {
      return inParallel(keys, (teamKey) => this.matching({ teamKey }));
    }
    const everyone = await this.everyone();
    return keys.map((key) => everyone.filter(({ teams }) => teams.some((team) => team.key === key)));
  }

  async admins(adminCustomRoles: readonly string[], known?: MemberIndex): Promise<Member[]> {
    // A custom role can come through a team, which the role filter does not see.
    const candidates = known?.complete
      ? [...known.byId.values()]
      : await (adminCustomRoles.length > 0 ? this.everyone() : this.#listing(['role:admin']).all());
    return candidates.filter((member) =>
      hasAdminAccess(member.access, adminCustomRoles.length > 0 ? teamRoles(member) : [], adminCustomRoles),
    );
  }

  /** Looks members up by filter or by reading the whole account, whichever takes fewer requests. */
  async find(ids: readonly string[], emails: readonly string[] = []): Promise<MemberIndex> {
    const requests = Math.ceil(ids.length / VALUES_PER_FILTER) + Math.ceil(emails.length / VALUES_PER_FILTER);
    const first = requests > 2 && this.#accountSize === undefined ? await this.#firstPage() : undefined;
    if (this.#scanIsCheaperThan(requests) || first?.hasMore === false || !emails.every(isPlainValue)) {
      return this.scan(first);
    }

    // An ID that a filter cannot carry is no member's.
    const found = await this.#listEach([
      ...termsFor('id', ids.filter(isPlainValue)),
      ...termsFor('email', emails),
    ]);
    const index = MemberIndex.of(found);
    const missing = emails.filter((email) => !index.byEmail.has(emailKey(email)));
    if (missing.length === 0) return index;
    // The email filter may mind letter case. `query` does not.
    if (missing.length > 1 && this.#scanIsCheaperThan(missing.length)) return this.scan(first);
    return MemberIndex.of([...found, ...(await this.#listEach(missing.map((email) => `query:${email}`)))]);
  }

  /** An account of unknown size is taken to be small. A single request is never worth a scan. */
  #scanIsCheaperThan(requests: number): boolean {
    return Math.max(1, Math.ceil((this.#accountSize ?? 2 * PAGE_SIZE) / PAGE_SIZE)) < requests;
  }

  async #firstPage(): Promise<Slice<Member>> {
    const first = await this.#listing([]).slice();
    this.#accountSize = first.total;
    return first;
  }

  async #listEach(terms: readonly string[]): Promise<Member[]> {
    return (await inParallel(terms, (term) => this.#listing([term]).all())).flat();
  }

  /** Always sorted: the default order is not promised to hold from page to page. */
  #listing(terms: readonly string[], order: MemberOrder = 'NAME_ASC'): Listing<Member> {
    return new Listing(this.transport, {
      route: '/members',
      query: {
        expand: 'customRoles,roleAttributes',
        sort: SORTS[order],
        ...(terms.length > 0 && { filter: terms.join(',') }),
      },
      maxPageSize: PAGE_SIZE,
      read: (items) => readMembers(items, (references) => this.roles.find(references)),
      identify: ({ id }) => id,
    });
  }
}

function termsFor(field: string, values: readonly string[]): string[] {
  return chunksOf([...new Set(values)], VALUES_PER_FILTER).map((chunk) => `${field}:${chunk.join('|')}`);
}
