// The stored format. Released stores must keep opening, so a change to any encoding here needs a migration.
import type { Selectable } from 'kysely';
import { type Access, type Part, PARTS } from '../access/access.js';
import {
  type Change,
  type ChangeDetails,
  type Entry,
  hasRun,
  type NewChange,
  type Status,
} from '../changes/change.js';
import type { Tables } from './tables.js';

type StoredAccess = [role: string, customRoles: readonly string[], attributes: [string, readonly string[]][]];

export function encodeAccess({ role, customRoles, roleAttributes }: Access): string {
  if (customRoles.length + roleAttributes.length === 0) return `[${JSON.stringify(role)},[],[]]`;
  const stored: StoredAccess = [role, customRoles, roleAttributes.map(({ key, values }) => [key, values])];
  return JSON.stringify(stored);
}

export function decodeAccess(text: string): Access {
  const [role, customRoles, attributes]: StoredAccess = JSON.parse(text);
  return { role, customRoles, roleAttributes: attributes.map(([key, values]) => ({ key, values })) };
}

/** PostgreSQL's text holds neither NUL nor half a surrogate pair. */
export function storable(text: string): string {
  return text.toWellFormed().replaceAll('\0', '\uFFFD');
}

interface MutableColumns {
  status: Status;
  finished_at: number | null;
  expiry_due: number | null;
  unfinished: number;
  details: string;
}

export function mutableColumns(change: NewChange): MutableColumns {
  const details: ChangeDetails = {
    comment: change.comment,
    counts: change.counts,
    warnings: change.warnings,
    refusal: change.refusal,
    participants: change.participants,
    roleIds: change.roleIds,
    relative: change.relative,
    review: change.review,
    requestId: change.requestId,
    requestHash: change.requestHash,
  };
  const { counts } = change;
  return {
    status: change.status,
    finished_at: change.finishedAt,
    expiry_due:
      hasRun(change) && counts.updated + counts.unknown + counts.failed > 0 ? change.revertAt : null,
    unfinished:
      change.status === 'RUNNING' || (hasRun(change) && counts.unknown + counts.pending > 0) ? 1 : 0,
    details: JSON.stringify(details),
  };
}

export function changeFrom(row: Selectable<Tables['changes']>): Change {
  const details: ChangeDetails = JSON.parse(row.details);
  return {
    ...details,
    seq: row.seq,
    id: row.id,
    kind: row.kind,
    status: row.status,
    actor: row.actor,
    createdAt: Number(row.created_at),
    finishedAt: row.finished_at === null ? null : Number(row.finished_at),
    idempotencyKey: row.idempotency_key,
    revertOf: row.revert_of,
    revertAt: row.revert_at === null ? null : Number(row.revert_at),
    runs: row.runs,
    cancelRequested: row.cancel_requested === 1,
  };
}

/** Every set of parts, indexed by its bits. */
const PART_SETS: readonly Part[][] = Array.from({ length: 2 ** PARTS.length }, (_, bits) =>
  PARTS.filter((_part, index) => bits & (1 << index)),
);

/** In the order of the columns that `saveEntries` names. */
export function entryValues(entry: Entry): (string | number | null)[] {
  return [
    entry.position,
    entry.memberId && storable(entry.memberId),
    entry.email && storable(entry.email),
    entry.before && encodeAccess(entry.before),
    entry.after && encodeAccess(entry.after),
    entry.parts.reduce((bits, part) => bits | (1 << PARTS.indexOf(part)), 0),
    JSON.stringify(entry.teamRoles),
    entry.outcome,
    entry.reason && storable(entry.reason),
    entry.leftAs && encodeAccess(entry.leftAs),
  ];
}

export function entriesFrom(rows: readonly Tables['entries'][]): Entry[] {
  // Most members share their access with many others.
  const decoded = new Map<string, Access>();
  const access = (text: string | null): Access | null => {
    if (text === null) return null;
    const value = decoded.get(text) ?? decodeAccess(text);
    decoded.set(text, value);
    return value;
  };
  return rows.map((row) => ({
    position: row.position,
    memberId: row.member_id,
    email: row.email,
    before: access(row.before_access),
    after: access(row.after_access),
    parts: PART_SETS[row.parts] ?? PARTS,
    teamRoles: JSON.parse(row.team_roles),
    outcome: row.outcome,
    reason: row.reason,
    leftAs: access(row.left_as),
  }));
}
