import { sortedSet } from '../../access/access.js';
import type { Member, Team } from '../../access/member.js';
import { quoted, suggestion } from '../../common/wording.js';
import { parseNames } from '../cells.js';
import type { Report } from '../Findings.js';
import { looseKey } from '../grid.js';

/** Reads a spreadsheet's columns of teams against the account's teams. It does no I/O. */
export class TeamCells {
  readonly #byKey = new Map<string, Team>();
  readonly #loose = new Map<string, Set<string>>();

  constructor(teams: readonly Team[]) {
    for (const team of teams) {
      this.#byKey.set(team.key, team);
      for (const name of [team.key, team.name].map(looseKey)) {
        this.#loose.set(name, (this.#loose.get(name) ?? new Set()).add(team.key));
      }
    }
  }

  names(cell: string): string[] {
    return parseNames(cell, (text) => this.#loose.has(looseKey(text)));
  }

  namesTeam(cell: string): boolean {
    return this.names(cell).some((name) => this.#loose.has(looseKey(name)));
  }

  /** Sorted. Undefined if a name fits no team, or several. */
  keys(names: readonly string[], member: Member | undefined, report: Report): string[] | undefined {
    const keys = names.flatMap((name) => this.#key(name, member, report) ?? []);
    return keys.length === names.length ? sortedSet(keys) : undefined;
  }

  /** An identity provider would undo the move, if LaunchDarkly took it at all. */
  refuseSyncedMoves(member: Member, wanted: readonly string[], report: Report): void {
    const held = member.teams.map(({ key }) => key);
    for (const key of sortedSet([...held, ...wanted])) {
      if (!this.#byKey.get(key)?.idpSynced || held.includes(key) === wanted.includes(key)) continue;
      report(
        `it would move ${member.email} ${held.includes(key) ? 'out of' : 'into'} the team ${quoted(key)}, whose members an identity provider owns. Make that move there.`,
      );
    }
  }

  #key(name: string, member: Member | undefined, report: Report): string | undefined {
    if (this.#byKey.has(name) || member?.teams.some(({ key }) => key === name)) return name;
    const keys = [...(this.#loose.get(looseKey(name)) ?? [])];
    if (keys.length > 1) {
      return report(`${quoted(name)} could be the team ${keys.join(' or ')}. Use the key.`);
    }
    return (
      keys[0] ??
      report(
        `there is no team ${quoted(name)}.${suggestion(name, [...this.#byKey.keys()])}`,
        'TEAM_NOT_FOUND',
      )
    );
  }
}
