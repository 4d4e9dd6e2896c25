import { hasAdminAccess } from '../access/effectiveRoles.js';
import { conditionsOf, type Match, type MemberOrder, sortMembers } from '../access/matching.js';
import { emailKey, type Member, teamRoles } from '../access/member.js';
import { chunksOf, type Page, pageOf, type Window } from '../access/page.js';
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
  readonly byId = new Map<string, Member>();
  #byEmail: Map<string, Member> | undefined;

  constructor(
    members: readonly Member[] = [],
    /** Whether this is the whole account. */
    readonly complete = false,
  ) {
    for (const member of members) this.byId.set(member.id, member);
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

  async everyone(first?: Slice<Member>): Promise<Member[]> {
    const members = await this.#listing([]).all(first);
    this.#accountSize = members.length;
    return members;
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
    if (!this.#scanIsCheaperThan(keys.length))
      return inParallel(keys, (teamKey) => this.matching({ teamKey }));
    const everyone = await this.everyone();
    return keys.map((key) => everyone.filter(({ teams }) => teams.some((team) => team.key === key)));
  }

  async admins(adminCustomRoles: readonly string[], known?: MemberIndex): Promise<Member[]> {
    // A custom role can come through a team, which the role filter does not see.
    const candidates = known?.complete
      ? [...known.byId.values()]
      : await (adminCustomRoles.length > 0 ? this.everyone() : this.#listing(['role:admin']).all());
    return candidates.filter((member) => hasAdminAccess(member.access, teamRoles(member), adminCustomRoles));
  }

  /** Looks members up by filter or by reading the whole account, whichever takes fewer requests. */
  async find(ids: readonly string[], emails: readonly string[] = []): Promise<MemberIndex> {
    // An ID that a filter cannot carry is no member's.
    const filters = [
      ...termsFor('id', ids.filter(isPlainValue)),
      ...termsFor('email', emails.filter(isPlainValue)),
    ];
    const first = filters.length > 2 && this.#accountSize === undefined ? await this.#firstPage() : undefined;
    if (!emails.every(isPlainValue) || this.#scanIsCheaperThan(filters.length) || first?.hasMore === false) {
      return new MemberIndex(await this.everyone(first), true);
    }

    const found = await this.#listEach(filters);
    const index = new MemberIndex(found);
    const missing = emails.filter((email) => !index.byEmail.has(emailKey(email)));
    if (missing.length === 0) return index;
    // The email filter may mind letter case. `query` does not.
    if (missing.length > 1 && this.#scanIsCheaperThan(missing.length)) {
      return new MemberIndex(await this.everyone(first), true);
    }
    return new MemberIndex([...found, ...(await this.#listEach(missing.map((email) => `query:${email}`)))]);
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
