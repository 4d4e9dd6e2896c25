import { BASE_ROLES } from '../../access/access.js';
import { fullAccess, type Member } from '../../access/member.js';
import { quoted } from '../../common/wording.js';
import type { MemberIndex } from '../../launchdarkly/MemberIndex.js';
import { parseRole } from '../cells.js';
import { cellOf, type Header } from '../findHeader.js';
import type { Report } from '../Findings.js';
import { looseKey } from '../grid.js';
import { memberOfRow, noSuchMember } from '../memberOfRow.js';
import { cellFaults, nameFaults, type SheetRow } from '../sheetRow.js';
import { grantsOf, holds, KINDS, type ReviewedGrant, type ReviewRow } from './Review.js';
import { ReviewFingerprint } from './ReviewFingerprint.js';

export interface ReadReviewRow {
  /** Undefined if they are not in the account. */
  readonly member: Member | undefined;
  readonly grant: ReviewedGrant;
  readonly decision: ReviewRow['decision'];
  readonly fingerprint: ReviewFingerprint | undefined;
}

/** Works out which member and grant a review's row is about. It does no I/O. */
export class ReviewReader {
  constructor(
    private readonly header: Header,
    private readonly members: MemberIndex,
    /** Every grant that the account has to give, by `looseKey`. */
    private readonly known: ReadonlyMap<string, readonly ReviewedGrant[]>,
    private readonly skipUnknownMembers: boolean,
  ) {}

  /** Undefined once it has reported why the row cannot be read. */
  read(row: SheetRow, report: Report): ReadReviewRow | undefined {
    const [fault] = [...nameFaults(row, this.header), ...cellFaults(row, this.header, ['grant', 'decision'])];
    if (fault) return report(fault);
    const typed = cellOf(row, this.header, 'decision');
    const decision = (['keep', 'revoke'] as const).find((word) => word === typed.toLowerCase());
    if (typed && !decision) {
      return report(`${quoted(typed)} is no decision. Write keep or revoke, or leave the cell blank.`);
    }
    if (!row.id && !row.email) return report('it has no email or ID.');

    let doubt: string | undefined;
    const member = memberOfRow(row, this.members, (message) => void (doubt = message));
    if (doubt) return report(doubt);
    const readings = this.#readings(row, member);
    if (!row.fingerprint) return this.#typed(row, { member, decision }, readings, report);

    const fingerprint = ReviewFingerprint.parse(row.fingerprint);
    if (!fingerprint) return report('its fingerprint is damaged. Export again, or clear that cell.');
    const grantOf = (id: string): ReviewedGrant | undefined =>
      readings.find((grant) => fingerprint.isOf(id, grant));
    const own = member && grantOf(member.id);
    if (own) return { member, grant: own, decision, fingerprint };
    // The exported member has left, and the address may now belong to a new one.
    const former = grantOf(row.id);
    if (former) return { member: undefined, grant: former, decision, fingerprint };
    if (!member) return this.#typed(row, { member, decision }, readings, report);
    return report(
      'its fingerprint was exported for another member or grant, as when only some columns are sorted. Restore the row, or clear that cell if it was copied.',
    );
  }

  /** A row that was added by hand has to name a member and a grant that exist. */
  #typed(
    row: SheetRow,
    { member, decision }: Pick<ReadReviewRow, 'member' | 'decision'>,
    readings: readonly ReviewedGrant[],
    report: Report,
  ): ReadReviewRow | undefined {
    if (!member && !this.skipUnknownMembers) return report(noSuchMember(row), 'MEMBER_NOT_FOUND');
    const cell = cellOf(row, this.header, 'grant');
    const held = readings.filter((grant) => member && holds(fullAccess(member), grant));
    const existing = readings.filter(({ kind, key }) =>
      this.known.get(looseKey(key))?.some((each) => each.kind === kind),
    );
    const [grant, other] = held.length > 0 ? held : existing;
    if (!grant) return report(`${quoted(cell)} is not the key of a base role, a custom role or a team.`);
    if (other) {
      return report(`${quoted(cell)} could be a ${grant.kind} or a ${other.kind}. Say which under "Kind".`);
    }
    if (row.hidden && decision === 'revoke' && member) {
      return report(
        `it is hidden or filtered out, but would change ${member.email}. Show the row, or delete it.`,
      );
    }
    return { member, grant, decision, fingerprint: undefined };
  }

  /** The row's key as each kind of grant that it may be, spelled as the account spells it. */
  #readings(row: SheetRow, member: Member | undefined): ReviewedGrant[] {
    const cell = cellOf(row, this.header, 'grant');
    const named = looseKey(cellOf(row, this.header, 'kind'));
    const loose = looseKey(cell);
    const candidates = [...(member ? grantsOf(fullAccess(member)) : []), ...(this.known.get(loose) ?? [])];
    return KINDS.filter((kind) => kind === named || !KINDS.some((each) => each === named)).map((kind) => {
      if (kind === 'base role') return { kind, key: parseRole(cell) };
      const keys = candidates.flatMap((grant) => (grant.kind === kind ? [grant.key] : []));
      return {
        kind,
        key: keys.includes(cell) ? cell : (keys.find((key) => looseKey(key) === loose) ?? cell),
      };
    });
  }
}

export function knownGrants(
  roles: readonly { key: string }[],
  teams: readonly { key: string }[],
): Map<string, ReviewedGrant[]> {
  const known = new Map<string, ReviewedGrant[]>();
  const add = (kind: ReviewedGrant['kind'], key: string): unknown =>
    known.set(looseKey(key), [...(known.get(looseKey(key)) ?? []), { kind, key }]);
  for (const key of BASE_ROLES) add('base role', key);
  for (const { key } of roles) add('custom role', key);
  for (const { key } of teams) add('team', key);
  return known;
}
