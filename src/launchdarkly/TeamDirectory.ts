import { sortedSet } from '../access/access.js';
import type { Team } from '../access/member.js';
import { type Page, pageOf, type Window } from '../common/page.js';
import { isPlainValue } from './filters.js';
import { Listing } from './Listing.js';
import type { Transport } from './Transport.js';
import { nullOn } from './UpstreamError.js';
import { isObject, readTeam, requiredText } from './wire.js';

export class TeamDirectory {
  constructor(private readonly transport: Transport) {}

  all(): Promise<Team[]> {
    return this.#listing().all();
  }

  async page(query: string | undefined, window: Window): Promise<Page<Team>> {
    if (query === undefined) return this.#listing().page(window);
    if (isPlainValue(query)) return this.#listing({ filter: `query:${query}` }).page(window);
    const part = query.toLowerCase();
    const matches = ({ key, name }: Team): boolean =>
      [key, name].some((text) => text.toLowerCase().includes(part));
    return pageOf((await this.all()).filter(matches), window);
  }

  /** The team with this key, in any letter case. */
  async find(key: string): Promise<Team | undefined> {
    // Other text, such as "..", would not stay one segment of the path.
    if (/^\w[\w.-]{0,255}$/.test(key)) {
      const team = await nullOn(
        404,
        this.transport.get('/teams/{key}', `/teams/${key}`, (json) => isObject(json) && readTeam(json)),
      );
      if (team) return team;
    }
    return teamWithKey(await this.all(), key);
  }

  /** From the team's own route, since an expanded team stops at 25 roles. */
  async roleKeys(key: string): Promise<string[]> {
    const listing = new Listing(this.transport, {
      route: '/teams/{key}/roles',
      path: `/teams/${encodeURIComponent(key)}/roles`,
      maxPageSize: 100,
      read: (items) => items.map((item) => requiredText(item, 'key', "a team's role")),
      identify: (roleKey) => roleKey,
    });
    return sortedSet(await listing.all());
  }

  #listing(query: Record<string, string> = {}): Listing<Team> {
    return new Listing(this.transport, {
      route: '/teams',
      query,
      maxPageSize: 100,
      read: (items) => items.map(readTeam),
      identify: ({ key }) => key,
    });
  }
}

export function teamWithKey(teams: readonly Team[], key: string): Team | undefined {
  return (
    teams.find((team) => team.key === key) ??
    teams.find((team) => team.key.toLowerCase() === key.toLowerCase())
  );
}
