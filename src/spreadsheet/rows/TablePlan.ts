import { sameAccess, withTarget } from '../../access/access.js';
import { without } from '../../access/lists.js';
import { fullAccess, type Member } from '../../access/member.js';
import { isGrant, type Shift } from '../../access/update.js';
import type { LockOuts } from '../../changes/model/lockOuts.js';
import type { Verdict } from '../../changes/model/verdict.js';
import type { Plan } from '../../changes/plan/Plan.js';
import { inSlices } from '../../common/inSlices.js';
import type { UserErrorCode } from '../../common/Problems.js';
import { quoted } from '../../common/wording.js';
import { ACCESS_COLUMNS, type Header, indexOf } from '../findHeader.js';
import type { Findings } from '../Findings.js';
import { shown } from '../grid.js';
import { nameOfRow, noSuchMember } from '../memberOfRow.js';
import type { Removals } from '../Removals.js';
import { cellFaults, isErrorValue, nameFaults, namesSomeone, type SheetRow } from '../sheetRow.js';
import type { Approvals } from './Approvals.js';
import type { ExportedCells } from './ExportedCells.js';
import { contradiction, type Shifts, unheeded } from './judgeMarks.js';
import type { RowMarks } from './RowMarks.js';
import type { ReadRow, RowReader } from './RowReader.js';
import {
  changes,
  changesRole,
  editOf,
  givenAndTaken,
  hasTarget,
  isEmpty,
  joined,
  NO_REQUEST,
  type RowRequest,
  shiftOf,
} from './RowRequest.js';
import { lostFingerprints, staleness } from './staleness.js';
import type { UnreadCells } from './UnreadCells.js';

interface Parts {
  readonly header: Header;
  readonly reader: RowReader;
  readonly marks: RowMarks;
  readonly approvals: Approvals;
  readonly unread: UnreadCells;
  readonly exported: ExportedCells;
  readonly findings: Findings;
  readonly lockOuts: LockOuts;
  readonly skipUnknownMembers: boolean;
}

/** One member, with all that their rows ask for. */
interface Listed {
  readonly member: Member;
  /** The first that asks for anything. */
  row: SheetRow;
  request: RowRequest;
  /** The custom roles that go by a removal, which must not unmask more. */
  removed: readonly string[];
  /** Why it is not written. */
  stale?: Verdict;
}

type Problem = readonly [message: string, code?: UserErrorCode];

/** Gathers what a table's rows ask for. Only a member's row that would change someone can refuse the file. */
export class TablePlan {
  readonly #listed = new Map<string, Listed>();
  /** In the sheet's order, with the rows of those who are missing. */
  readonly #order: (Listed | SheetRow)[] = [];

  readonly #isUntraceable: boolean;

  constructor(private readonly parts: Parts) {
    this.#isUntraceable = lostFingerprints(parts.header);
  }

  get isEmpty(): boolean {
    return this.#order.length === 0;
  }

  requestOf({ id }: Member): RowRequest {
    return this.#listed.get(id)?.request ?? NO_REQUEST;
  }

  addRow(row: SheetRow): void {
    const { header, reader, unread, findings } = this.parts;
    const problems: Problem[] = [];
    const read = reader.read(row, (...problem) => void problems.push(problem));
    const { member } = read;
    const broken = cellFaults(row, header, ACCESS_COLUMNS);
    // A lookup that was filled down a directory's export fails for those who are no members.
    const asks =
      Object.values(row.access).some((text) => member ?? !isErrorValue(text)) ||
      (member !== undefined && broken.length > 0);
    const shift = member && shiftOf(member, editOf(read));
    const mayChange = asks && (!shift || problems.length > 0 || changes(shift));
    const misplaced = (member ?? (asks || !namesSomeone(row))) && unread.misplaced(row, read, mayChange);
    const faults = [
      ...(asks ? [...nameFaults(row, header), ...broken] : []),
      ...(misplaced ? [misplaced] : []),
    ];
    if (faults.length > 0) {
      for (const fault of faults) findings.refuse(row, fault);
    } else if (!member || !shift) {
      this.#addUnknown(row, read, asks, problems);
    } else if (asks && problems.length > 0) {
      for (const problem of problems) findings.refuse(row, ...problem);
    } else {
      if (!asks) findings.passOver(row);
      this.#addMember(row, read, member, shift);
    }
  }

  fill(plan: Plan, removals: Removals): Promise<void> {
    const { reader, findings } = this.parts;
    return inSlices(this.#order, (item) => {
      if (!('member' in item)) return plan.addMissing(nameOfRow(item));
      const { member, row, request, removed, stale } = item;

      const edit =
        changesRole(request, member) || stale
          ? editOf(request)
          : removals.withoutGain(member, editOf(request), removed);
      if (stale) {
        plan.addRefused(member, edit, stale);
      } else {
        const teams = edit.teams && shiftOf(member, edit).after.teams;
        if (teams) {
          reader.teamCells.refuseSyncedMoves(member, teams, (message) => findings.refuse(row, message));
        }
        plan.add(member, edit);
      }
    });
  }

  #addUnknown(row: SheetRow, read: ReadRow, asks: boolean, problems: readonly Problem[]): void {
    const { header, reader, findings, marks, skipUnknownMembers } = this.parts;
    if (!asks && namesSomeone(row)) {
      findings.passOver(row);
      const columns = marks
        .on(row)
        .flatMap(({ mark, column }) => (mark === 'removed' && column !== undefined ? [column] : []));
      if (columns.length > 0) {
        findings.ignore(row, columns, 'this marks a removal, but no member has that email.');
      }
      return;
    }
    if (!row.id && !row.email) return findings.refuse(row, 'it has no email or ID.');
    // Such as a template's example, or a directory whose Role column holds job titles.
    if (asks && !read.fingerprint && !skipUnknownMembers && !reader.holdsAccess(row)) {
      findings.passOver(row);
      const columns = ACCESS_COLUMNS.flatMap((column) =>
        row.access[column] ? [indexOf(header, column)] : [],
      );
      return findings.ignore(row, columns, 'this names neither a member nor any access, and was not read.');
    }
    // A member who has left since the export only matters if their row was edited.
    if (!skipUnknownMembers && !(read.fingerprint && isEmpty(read))) {
      for (const problem of problems) findings.refuse(row, ...problem);
      findings.refuse(row, noSuchMember(row), 'MEMBER_NOT_FOUND');
    }
    this.#order.push(row);
  }

  #addMember(row: SheetRow, read: ReadRow, member: Member, shift: Shift): void {
    const { marks, unread, exported, findings, lockOuts } = this.parts;
    const rowMarks = marks.on(row);
    // A stale row is not written, and its CONFLICT is there to be seen.
    const stale = staleness(member, read, shift, {
      lockOut: lockOuts.get(member.id)?.at(-1),
      isUntraceable: this.#isUntraceable,
    });
    // What the columns for removals take is never a gain: `Removals` sees to that.
    const judged =
      read.remove.customRoles.length > 0 && !changesRole(read, member)
        ? shiftOf(member, editOf({ ...read, remove: NO_REQUEST.remove }))
        : shift;
    const fault =
      !stale &&
      (contradiction(rowMarks, read, { judged, whole: shift }, member.email) ??
        this.#unapproved(row, member, { judged, whole: shift }));
    if (fault) return findings.refuse(row, fault);
    // With a fingerprint, someone is known to have edited the row before it was filtered out.
    if (row.hidden && !read.fingerprint && changes(shift)) {
      return findings.refuse(
        row,
        `it is hidden or filtered out, but would change ${member.email}. Show the row, or delete it.`,
      );
    }
    const idle = unheeded(rowMarks, read, shift);
    if (idle.length > 0) {
      const columns = idle.flatMap(({ column }) => column ?? []);
      findings.ignore(
        row,
        columns,
        'this is marked as removed or denied, but takes nothing away. Write "no access" under "Role", or use "Remove custom roles" or "Remove teams".',
      );
    }
    const marked = rowMarks.map(({ column }) => column);
    if (!stale) unread.check(row, read, judged, marked);
    if (marks.doubtfulTitle && !read.fingerprint && (isGrant(judged) || read.target.customRoles?.length)) {
      findings.ignore(
        marks.doubtfulTitle,
        [],
        'this title speaks of removal, but the rows below it give what they list.',
      );
    }
    exported.check(row, member, read.fingerprint, !stale && changes(shift));
    const isRemoval = rowMarks.some(({ mark }) => mark !== 'added');
    const lost = isRemoval ? without(shift.before.customRoles, shift.after.customRoles) : [];
    this.#join({ member, row, request: read, removed: [...read.remove.customRoles, ...lost], stale });
  }

  /** Refuses a gain that lacks its approval. Less access needs none, so that is only told of. */
  #unapproved(row: SheetRow, { email }: Member, { judged, whole }: Shifts): string | undefined {
    const { header, approvals, findings } = this.parts;
    const [index] = approvals.lacking(row);
    if (index === undefined || !changes(whole)) return undefined;
    if (isGrant(judged)) {
      return `other rows are approved under ${shown(header.row.cells[index] ?? '')} and this one is not, but it would give access to ${email}. Approve it there, or delete the row.`;
    }
    if (!row.cells[index]) return undefined;
    findings.ignore(
      row,
      [index],
      'other rows are approved here and this one is not, but it takes access away.',
    );
    return undefined;
  }

  #join(next: Listed): void {
    const { member, row, request } = next;
    const { findings } = this.parts;
    const earlier = this.#listed.get(member.id);
    const all = earlier ? joined(earlier.request, request) : request;
    const torn = givenAndTaken(all, member);
    const result = ({ target }: RowRequest): Shift['after'] => withTarget(fullAccess(member), target);
    if (
      earlier &&
      hasTarget(earlier.request) &&
      hasTarget(request) &&
      !sameAccess(result(earlier.request), result(request))
    ) {
      findings.refuse(
        row,
        `it gives ${member.email} other access than row ${earlier.row.number} does. ${advice(earlier.request, request)}`,
      );
    } else if (torn !== undefined) {
      findings.refuse(
        row,
        `${quoted(torn)} is both given to ${member.email} and taken away. Keep one of the two.`,
      );
    } else if (earlier) {
      if (isEmpty(earlier.request)) earlier.row = row;
      earlier.request = all;
      earlier.removed = [...earlier.removed, ...next.removed];
      earlier.stale ??= next.stale;
    } else {
      this.#listed.set(member.id, next);
      this.#order.push(next);
    }
  }
}

/** Some systems export one row for each role that a member holds. */
function advice({ target: first }: RowRequest, { target: second }: RowRequest): string {
  const differ = (part: 'customRoles' | 'roleAttributes' | 'teams'): boolean =>
    Boolean(first[part]?.length && second[part]?.length) &&
    JSON.stringify(first[part]) !== JSON.stringify(second[part]);
  return differ('customRoles') || differ('roleAttributes') || differ('teams')
    ? 'To give both, join them with ";" in one row, or use "Add custom roles" or "Add teams".'
    : 'Keep one of the two.';
}
