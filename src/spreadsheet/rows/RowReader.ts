import { distance } from 'fastest-levenshtein';
import { type Access, BASE_ROLES, sortedSet } from '../../access/access.js';
import type { CustomRole, Member } from '../../access/member.js';
import { unknownRole } from '../../changes/input/Lookup.js';
import { quoted, suggestion } from '../../common/wording.js';
import type { KnownRoles } from '../../launchdarkly/LaunchDarkly.js';
import type { MemberIndex } from '../../launchdarkly/MemberIndex.js';
import { isBaseRole, isNone, parseAttributes, parseNames, parseRole } from '../cells.js';
import type { Report } from '../Findings.js';
import { Fingerprint } from '../Fingerprint.js';
import { looseKey } from '../grid.js';
import { memberOfRow } from '../memberOfRow.js';
import type { SheetRow } from '../sheetRow.js';
import type { RowRequest } from './RowRequest.js';
import type { TeamCells } from './TeamCells.js';

export interface ReadRow extends RowRequest {
  /** Undefined if they are not in the account. */
  readonly member: Member | undefined;
  readonly fingerprint: Fingerprint | undefined;
}

/** Works out whom a spreadsheet row means, and what it asks for. It does no I/O. */
export class RowReader {
  readonly #exact = new Map<string, CustomRole>();
  readonly #loose = new Map<string, Set<CustomRole>>();

  constructor(
    readonly members: MemberIndex,
    private readonly catalogue: KnownRoles,
    readonly teamCells: TeamCells,
  ) {
    for (const role of catalogue.roles) {
      this.#exact.set(role.id, role).set(role.key, role);
      for (const name of [role.key, role.name].map(looseKey)) {
        this.#loose.set(name, (this.#loose.get(name) ?? new Set()).add(role));
      }
    }
  }

  read(row: SheetRow, report: Report): ReadRow {
    const cells = row.access;
    const fingerprint = row.fingerprint
      ? (Fingerprint.parse(row.fingerprint) ??
        report('its fingerprint is damaged. Export again, or clear that cell.'))
      : undefined;
    const member = this.#member(row, fingerprint, report);
    const roleKeys = (names: readonly string[]): string[] =>
      sortedSet(names.flatMap((name) => this.#roleKey(name, member, report) ?? []));
    const rolesIn = (cell: string | undefined): string[] =>
      cell ? roleKeys(parseNames(cell, this.#isName)) : [];
    const teamsIn = (cell: string | undefined): string[] =>
      (cell && this.teamCells.keys(this.teamCells.names(cell), member, report)) || [];

    // What is as it was exported is not even checked: it may name a role that has been deleted since.
    const edited = (part: Partial<Access>): Partial<Access> | undefined =>
      fingerprint?.matches(part) ? undefined : part;
    const role = cells.role ? edited({ role: parseRole(cells.role) })?.role : undefined;
    if (role !== undefined && role !== member?.access.role && !BASE_ROLES.some((each) => each === role)) {
      const hint = this.namesCustomRole(role)
        ? ' Custom roles go in a column named "Custom roles", "Add custom roles" or "Remove custom roles".'
        : suggestion(role, BASE_ROLES);
      report(
        `${quoted(cells.role ?? '')} is not a base role that can be assigned. Use reader, writer, admin or no access.${hint}`,
      );
    }
    const names =
      cells.customRoles && edited({ customRoles: parseNames(cells.customRoles, this.#isName) })?.customRoles;
    const keys = names && roleKeys(names);
    const attributes =
      cells.roleAttributes &&
      (parseAttributes(cells.roleAttributes) ??
        report(
          `${quoted(cells.roleAttributes)} is not a list of role attributes. Write them as project=web,mobile; env=test, with each key once, or as JSON.`,
        ));
    const teamNames = cells.teams && edited({ teams: this.teamCells.names(cells.teams) })?.teams;
    const teams = teamNames && this.teamCells.keys(teamNames, member, report);
    return {
      member,
      fingerprint,
      target: {
        ...(role !== undefined && { role }),
        ...(keys && edited({ customRoles: keys })),
        ...(attributes && edited({ roleAttributes: attributes })),
        ...(teams && edited({ teams })),
      },
      add: { customRoles: rolesIn(cells.addCustomRoles), teams: teamsIn(cells.addTeams) },
      remove: { customRoles: rolesIn(cells.removeCustomRoles), teams: teamsIn(cells.removeTeams) },
    };
  }

  /** Whether a text is something that a member can have, or a slip of the finger away from a base role. */
  isAccess(text: string): boolean {
    return (
      isBaseRole(text) ||
      isNone(text) ||
      this.namesCustomRole(text) ||
      /^[\w-]+=\S|^\{"/.test(text) ||
      (text.length < 12 &&
        BASE_ROLES.some((role) => isSlipOf(role.replace('_', ''), text.toLowerCase().replace(/[ _-]/, ''))))
    );
  }

  /** Whether any of the row's access cells holds what belongs in one. */
  holdsAccess({ access }: SheetRow): boolean {
    return Object.values(access).some((text) => this.isAccess(text) || this.teamCells.namesTeam(text));
  }

  namesCustomRole(cell: string): boolean {
    return this.customRolesIn(cell).length > 0;
  }

  /** The keys of those names in the cell that are known. */
  customRolesIn(cell: string): string[] {
    if (this.#loose.size === 0) return [];
    const roles = parseNames(cell, this.#isName).flatMap((name) => [
      ...(this.#loose.get(looseKey(name)) ?? []),
    ]);
    return sortedSet(roles.map(({ key }) => key));
  }

  readonly #isName = (text: string): boolean => this.#loose.has(looseKey(text));

  #member(row: SheetRow, fingerprint: Fingerprint | undefined, report: Report): Member | undefined {
    let isDoubtful = false;
    const member = memberOfRow(row, this.members, (message) => ((isDoubtful = true), report(message)));
    if (!member || isDoubtful || !fingerprint || fingerprint.isOf(member.id)) return member;
    // The exported member has left, and the address now belongs to a new one.
    if (fingerprint.isOf(row.id)) return undefined;
    report(
      `its fingerprint was exported for someone other than ${member.email}. Clear it if the row was copied.`,
    );
    return member;
  }

  #roleKey(name: string, member: Member | undefined, report: Report): string | undefined {
    const exact = this.#exact.get(name)?.key ?? member?.access.customRoles.find((key) => key === name);
    if (exact !== undefined) return exact;
    const keys = Array.from(this.#loose.get(looseKey(name)) ?? [], ({ key }) => key);
    if (keys.length > 1) {
      return report(`${quoted(name)} could be the custom role ${keys.join(' or ')}. Use the key.`);
    }
    return keys[0] ?? report(unknownRole(name, this.catalogue), 'CUSTOM_ROLE_NOT_FOUND');
  }
}

/** One letter is wrong, missing or extra, or two have changed places. */
function isSlipOf(word: string, typed: string): boolean {
  const letters = (text: string): string => text.split('').toSorted().join('');
  return distance(word, typed) <= 1 || (distance(word, typed) === 2 && letters(word) === letters(typed));
}
