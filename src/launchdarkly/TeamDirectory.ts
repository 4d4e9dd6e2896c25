import { sortedSet } from '../access/access.js';
import type { Team } from '../access/member.js';
import type { TeamFacts, TeamSnapshot } from '../access/teams.js';
import { type Page, pageOf, type Window } from '../common/page.js';
import { within } from '../common/within.js';
import { isPlainValue } from './filters.js';
import { inParallel, Listing } from './Listing.js';
import { teamPath } from './teamPatches.js';
import type { Transport } from './Transport.js';
import { nullOn, upstreamError, UpstreamError } from './UpstreamError.js';
import { isObject, type JsonObject, objectsOf, readAttributeMap, readTeam, requiredText } from './wire.js';

const EXPANDED_ROLES = 25;

const SYNCED_READ_MS = 3000;
const SIGN_KEPT_MS = 5 * 60_000;

export interface TeamMemory {
  /** Whether the last list had a team that an identity provider owns. */
  anySynced?: { readonly value: boolean; readonly at: number };
}

export class TeamDirectory {
  constructor(
    private readonly transport: Transport,
    private readonly memory: TeamMemory,
  ) {}

  async all(): Promise<Team[]> {
    const teams = await this.#listing().all();
    this.memory.anySynced = { value: teams.some(({ idpSynced }) => idpSynced), at: Date.now() };
    return teams;
  }

  /** The best sign that an identity provider sets roles. It seldom changes, so any list from `since` on will do. */
  async anySynced(since = Date.now() - SIGN_KEPT_MS): Promise<boolean> {
    const { memory } = this;
    if (!memory.anySynced || memory.anySynced.at < since) {
      // A list that cannot be read is not asked for again at once.
      const listed = await this.all().catch(upstreamError);
      if (listed instanceof UpstreamError) {
        memory.anySynced = { value: memory.anySynced?.value ?? false, at: Date.now() };
      }
    }
    return memory.anySynced?.value === true;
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
    if (isOneSegment(key)) {
      const team = await nullOn(
        404,
        this.transport.get('/teams/{key}', `/teams/${key}`, (json) => isObject(json) && readTeam(json)),
      );
      if (team) return team;
    }
    return teamWithKey(await this.all(), key);
  }

  /** All that judging a join needs, of the team with exactly this key. */
  async describe(key: string): Promise<TeamFacts> {
    const read = (json: unknown): JsonObject => (isObject(json) ? json : {});
    const query = { expand: 'roles,roleAttributes' };
    const json = isOneSegment(key)
      ? await nullOn(404, this.transport.get('/teams/{key}', teamPath(key), read, query))
      : null;
    if (!json) return { key, roles: [], gone: true };
    const team = readTeam(json);
    const { items, totalCount } = read(json.roles);
    const shown = objectsOf(items).map((item) => requiredText(item, 'key', "a team's role"));
    const isWhole =
      isObject(json.roles) && shown.length < EXPANDED_ROLES && (totalCount ?? shown.length) === shown.length;
    return {
      key: team.key,
      roles: isWhole ? sortedSet(shown) : await this.roleKeys(team.key),
      attributes: readAttributeMap(json.roleAttributes),
      synced: team.idpSynced,
      gone: false,
    };
  }

  describeEach(keys: readonly string[]): Promise<TeamFacts[]> {
    return inParallel(keys, (key) => this.describe(key));
  }

  /** All the facts about teams that members gain, and whether an identity provider owns those that they leave. */
  async snapshots(gained: readonly string[], left: readonly string[]): Promise<TeamSnapshot[]> {
    return (await Promise.all([this.describeEach(gained), this.#whichAreSynced(left)])).flat();
  }

  /** Taking away does not wait for this, so where teams cannot be read it says nothing. */
  async #whichAreSynced(keys: readonly string[]): Promise<TeamSnapshot[]> {
    const [only] = keys;
    if (only === undefined) return [];
    const read = keys.length > 1 ? this.all() : this.find(only).then((team) => (team ? [team] : []));
    const teams = await within(SYNCED_READ_MS, read.catch(upstreamError));
    if (!teams || teams instanceof UpstreamError) return [];
    return teams.flatMap(({ key, idpSynced }) => (keys.includes(key) ? { key, synced: idpSynced } : []));
  }

  /** From the team's own route, since an expanded team stops at 25 roles. */
  async roleKeys(key: string): Promise<string[]> {
    const listing = new Listing(this.transport, {
      route: '/teams/{key}/roles',
      path: `${teamPath(key)}/roles`,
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

/** Other text, such as "..", would not stay one segment of a path. */
function isOneSegment(key: string): boolean {
  return /^\w[\w.-]{0,255}$/.test(key);
}

export function teamWithKey(teams: readonly Team[], key: string): Team | undefined {
  return (
    teams.find((team) => team.key === key) ??
    teams.find((team) => team.key.toLowerCase() === key.toLowerCase())
  );
}
