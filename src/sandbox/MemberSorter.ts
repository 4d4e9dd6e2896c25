import { ApiError } from './ApiError.js';
import type { SandboxAccount, SandboxMember } from './SandboxAccount.js';

/** A member, with the fields that the order depended on when it was worked out. */
interface Row extends Pick<SandboxMember, 'email' | 'firstName' | 'lastName' | 'lastSeen'> {
  member: SandboxMember;
  displayName: string;
}

type Compare = (a: Row, b: Row) => number;

const seenAt = (row: Row): number => (typeof row.lastSeen === 'number' ? row.lastSeen : 0);

const comparisons = new Map<string, Compare>([
  ['displayName', (a, b) => Number(a.displayName > b.displayName) - Number(a.displayName < b.displayName)],
  ['lastSeen', (a, b) => seenAt(a) - seenAt(b)],
]);

/** Remembers the last order of the whole account, so that paging through it sorts it once. */
export class MemberSorter {
  private last?: { sort: string; rows: Row[]; sorted: SandboxMember[] };

  constructor(
    private readonly account: SandboxAccount,
    /** Nobody edits the account directly, and no route changes what the order depends on. */
    private readonly sealed: boolean,
  ) {}

  sort(members: readonly SandboxMember[], sort: string): readonly SandboxMember[] {
    const isEveryone = members === this.account.members;
    if (isEveryone && this.last?.sort === sort && (this.sealed || isCurrent(this.last.rows, members))) {
      return this.last.sorted;
    }
    const rows = members.map(toRow);
    const sorted = rows.toSorted(parseSort(sort)).map((row) => row.member);
    if (isEveryone) this.last = { sort, rows, sorted };
    return sorted;
  }
}

function parseSort(sort: string): Compare {
  return sort
    .split(',')
    .map((field): Compare => {
      const compare = comparisons.get(field.replace(/^-/, ''));
      if (!compare) throw new ApiError(400, `Cannot sort by "${field}"`);
      return field.startsWith('-') ? (a, b) => compare(b, a) : compare;
    })
    .reduce((first, second) => (a, b) => first(a, b) || second(a, b));
}

function toRow(member: SandboxMember): Row {
  const { email, firstName, lastName, lastSeen } = member;
  const displayName = (`${firstName ?? ''} ${lastName ?? ''}`.trim() || email).toLowerCase();
  return { member, email, firstName, lastName, lastSeen, displayName };
}

function isCurrent(rows: Row[], members: readonly SandboxMember[]): boolean {
  return (
    rows.length === members.length &&
    rows.every(
      ({ member, email, firstName, lastName, lastSeen }, at) =>
        member === members[at] &&
        email === member.email &&
        firstName === member.firstName &&
        lastName === member.lastName &&
        lastSeen === member.lastSeen,
    )
  );
}
