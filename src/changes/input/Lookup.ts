import { sortedSet } from '../../access/access.js';
import { keysOf, without } from '../../access/lists.js';
import type { Match } from '../../access/matching.js';
import type { Member, Team } from '../../access/member.js';
import type { TeamSnapshot } from '../../access/teams.js';
import { inSlices } from '../../common/inSlices.js';
import type { Given, Path, Problems } from '../../common/Problems.js';
import { addressIn, visible } from '../../common/typedText.js';
import { quoted, suggestion } from '../../common/wording.js';
import type { KnownRoles, LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import type { MemberDirectory } from '../../launchdarkly/MemberDirectory.js';
import type { MemberIndex } from '../../launchdarkly/MemberIndex.js';
import { roleSearch } from '../../launchdarkly/RoleCatalogue.js';
import { teamWithKey } from '../../launchdarkly/TeamDirectory.js';
import { nullOn } from '../../launchdarkly/UpstreamError.js';
import { type Change, changeNotFound } from '../model/change.js';
import type { ChangeStore } from '../model/ChangeStore.js';
import type { Services } from '../services/Services.js';

const MAX_ROLE_NAMES = 1000;
/** Past this many, the list of teams is cheaper than asking for each. */
const FEW_TEAMS = 3;

export interface MemberName extends Given {
  readonly by: 'id' | 'email';
}

export function memberName(by: MemberName['by'], { value, path }: Given): MemberName {
  return { by, path, value: by === 'email' ? addressIn(value) : visible(value) };
}

export function memberNames(ids: readonly Given[], emails: readonly Given[]): MemberName[] {
  return [...ids.map((id) => memberName('id', id)), ...emails.map((email) => memberName('email', email))];
}

export type Sources = Pick<Services, 'launchDarkly' | 'store' | 'clock'>;

/** A plan allows for reads that lag, with `steadily` and `caughtUp`. A search does not. */
interface Reading {
  readonly members: Pick<MemberDirectory, 'find'>;
  readonly skipUnknownMembers?: boolean;
  steadily?<Found extends MemberIndex | Member[]>(read: () => Promise<Found>): Promise<Found>;
  caughtUp?(): Promise<void>;
}

export async function findChange(id: string, store: ChangeStore, problems: Problems): Promise<Change | null> {
  const change = await store.history.change(id.trim());
  if (!change) problems.errors.push(changeNotFound(id));
  return change ?? null;
}

/** Turns the names in one request into members, roles and teams. A name that fits nothing is a problem. */
export class Lookup {
  /** The ID of every custom role that was found, by key. */
  readonly roleIds = new Map<string, string>();
  /** What was read of teams on the way. */
  readonly teamSnapshots: TeamSnapshot[] = [];
  readonly #startedAt = Date.now();
  /** The whole account, if this request has had to read it. */
  scanned: MemberIndex | undefined;

  readonly skipUnknownMembers: boolean;
  private readonly launchDarkly: LaunchDarkly;

  constructor(
    private readonly problems: Problems,
    private readonly sources: Sources & Reading,
  ) {
    this.launchDarkly = sources.launchDarkly;
    this.skipUnknownMembers = sources.skipUnknownMembers === true;
  }

  lockedOutIds(): Promise<ReadonlySet<string>> {
    return this.sources.store.lockOuts.memberIds(this.sources.clock.now());
  }

  async everyone(): Promise<MemberIndex> {
    return (this.scanned ??= await this.#steadily(() => this.launchDarkly.members.scan()));
  }

  async matching(match: Match): Promise<Member[]> {
    if (match.teamKey ?? match.roles ?? match.inForce) await this.sources.caughtUp?.();
    return this.#steadily(() => this.launchDarkly.members.matching(match));
  }

  /** An index that holds those of these members who exist. */
  async index(ids: readonly string[], emails: readonly string[] = []): Promise<MemberIndex> {
    const index = await this.#steadily(() => this.sources.members.find(ids, emails, this.scanned));
    if (index.complete) this.scanned = index;
    return index;
  }

  /** One answer for each name. */
  async members(names: readonly MemberName[]): Promise<(Member | undefined)[]> {
    const values = (by: MemberName['by']): string[] =>
      names.filter((name) => name.by === by).map(({ value }) => value);
    const index = await this.index(values('id'), values('email'));
    const members: (Member | undefined)[] = [];
    await inSlices(names, ({ by, value, path }) => {
      const namesakes = by === 'id' ? [] : index.withEmail(value);
      const member = by === 'id' ? index.byId.get(value) : namesakes[0];
      if (namesakes.length > 1) this.problems.invalid(path, ambiguousEmail(value, namesakes));
      if (!member && !this.skipUnknownMembers) {
        const message = `No member has the ${by === 'id' ? 'ID' : 'email'} ${quoted(value)}.`;
        this.problems.add('MEMBER_NOT_FOUND', path, message);
      }
      members.push(member);
    });
    return members;
  }

  /** The sorted keys of roles named by key or ID. */
  async roleKeys(names: readonly Given[]): Promise<string[]> {
    return (await this.roleFinder(names))(names);
  }

  /** Reads the roles once, for a request with many lists of them. */
  async roleFinder(all: readonly Given[]): Promise<(names: readonly Given[]) => string[]> {
    if (all.length === 0) return () => [];
    const distinct = [...new Set(all.map(({ value }) => visible(value)))];
    if (distinct.length > MAX_ROLE_NAMES) {
      this.problems.add('LIMIT_EXCEEDED', [], `A request may name ${MAX_ROLE_NAMES} different custom roles.`);
      return () => [];
    }
    const known = await this.launchDarkly.knownRoles(distinct);
    const search = roleSearch(known.roles);
    const fitting = new Map(distinct.map((name) => [name, search(name)]));
    const keyOf = ({ value, path }: Given): string[] => {
      const roles = fitting.get(visible(value)) ?? [];
      const [role] = roles.length === 1 ? roles : [];
      if (role) this.roleIds.set(role.key, role.id);
      else if (roles.length === 0) {
        this.problems.add('CUSTOM_ROLE_NOT_FOUND', path, unknownRole(value, known));
      } else {
        const message = `${quoted(value)} could be the custom role ${keysOf(roles).join(' or ')}. Give the key in its own letter case.`;
        this.problems.add('CUSTOM_ROLE_NOT_FOUND', path, message);
      }
      return role ? [role.key] : [];
    };
    return (names) => sortedSet(names.flatMap(keyOf));
  }

  /** The roles may have come from a list that is some seconds old. What outlasts this request binds them as they are now. */
  async confirmRoleIds(): Promise<void> {
    if (this.roleIds.size === 0) return;
    const roles = await nullOn(403, this.launchDarkly.roles.asOf(this.#startedAt));
    for (const { key, id } of roles ?? []) if (this.roleIds.has(key)) this.roleIds.set(key, id);
  }

  /** Every role as it is now, for a request that names them loosely. */
  async allRoles(): Promise<KnownRoles> {
    const known = await this.launchDarkly.knownRoles();
    for (const { key, id } of known.roles) this.roleIds.set(key, id);
    return known;
  }

  /** The key as LaunchDarkly spells it. */
  async teamKey({ value, path }: Given): Promise<string | undefined> {
    const team = await this.launchDarkly.findTeam(visible(value));
    if (team) return team.key;
    this.#noSuchTeam({ value, path }, await this.launchDarkly.knownTeams());
    return undefined;
  }

  /** The sorted keys of teams whose members Rolecall may change. */
  async writableTeamKeys(names: readonly Given[]): Promise<string[]> {
    const { teams } = this.launchDarkly;
    if (names.length > FEW_TEAMS) return (await this.teamFinder())(names, undefined, []);
    const keys: string[] = [];
    for (const name of names) {
      const facts = await teams.describe(visible(name.value));
      if (facts.gone) return (await this.teamFinder())(names, undefined, []);
      this.teamSnapshots.push(facts);
      keys.push(facts.key);
    }
    for (const [index, name] of names.entries()) this.#refuseIfSynced(keys[index] ?? '', name.path);
    return sortedSet(keys);
  }

  async allTeams(): Promise<Team[]> {
    const teams = await this.launchDarkly.knownTeams();
    for (const { key, idpSynced } of teams) this.teamSnapshots.push({ key, synced: idpSynced });
    return teams;
  }

  /** Reads the teams once, for whole lists of them. A list has to leave its member's synced teams as they are. */
  async teamFinder(): Promise<(names: readonly Given[], member: Member | undefined, path: Path) => string[]> {
    const teams = await this.allTeams();
    return (names, member, path) => {
      const held = keysOf(member?.teams ?? []);
      const keys = names.flatMap((name) => {
        const team = teamWithKey(teams, visible(name.value));
        if (!team) this.#noSuchTeam(name, teams);
        else if (!held.includes(team.key)) this.#refuseIfSynced(team.key, name.path);
        return team?.key ?? [];
      });
      for (const key of without(held, keys)) this.#refuseIfSynced(key, path);
      return sortedSet(keys);
    };
  }

  #steadily<Found extends MemberIndex | Member[]>(read: () => Promise<Found>): Promise<Found> {
    return this.sources.steadily?.(read) ?? read();
  }

  #refuseIfSynced(key: string, path: Path): void {
    if (!this.teamSnapshots.some((team) => team.synced && team.key === key)) return;
    const message = `An identity provider owns the members of the team ${quoted(key)}, and would undo this. Change them there.`;
    this.problems.invalid(path, message);
  }

  #noSuchTeam({ value, path }: Given, teams: readonly Team[]): void {
    const near = suggestion(value, keysOf(teams));
    this.problems.add('TEAM_NOT_FOUND', path, `No team has the key ${quoted(value)}.${near}`);
  }
}

export function ambiguousEmail(email: string, members: readonly Member[]): string {
  const ids = members.map(({ id }) => id).join(' and ');
  return `The address ${quoted(email)} fits ${members.length} members (${ids}). Name the member by ID.`;
}

export function unknownRole(name: string, { roles, complete }: KnownRoles): string {
  const caveat = complete
    ? ''
    : ' This token cannot list roles, so only those that a member holds are known.';
  return `There is no custom role ${quoted(name)}.${suggestion(name, keysOf(roles))}${caveat}`;
}
