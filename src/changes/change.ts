import type { Access, Part } from '../access/access.js';

export const STATUSES = [
  'PLANNED',
  'AWAITING_APPROVAL',
  'RUNNING',
  'SUCCEEDED',
  'PARTIAL',
  'FAILED',
  'REJECTED',
  'CANCELLED',
  'EXPIRED',
] as const;
export type Status = (typeof STATUSES)[number];

/** Whether the change was started and has come to an end. */
export function hasRun({ status }: { status: Status }): boolean {
  return ['SUCCEEDED', 'PARTIAL', 'FAILED', 'CANCELLED'].includes(status);
}

export type Outcome = 'PENDING' | 'UPDATED' | 'UNCHANGED' | 'SKIPPED' | 'CONFLICT' | 'FAILED' | 'UNKNOWN';
export type Counts = Record<Lowercase<Outcome> | 'total', number>;

export type WarningCode =
  | 'CUSTOM_ROLES_REMOVED'
  | 'ADMIN_GRANTED'
  | 'BASE_ROLE_MASKED'
  | 'TEAM_ACCESS_REMAINS'
  | 'UNPLANNED_MEMBERS'
  | 'EXPIRY_PENDING';

export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
  readonly memberCount: number;
}

export type UserErrorCode =
  | 'INVALID_INPUT'
  | 'MEMBER_NOT_FOUND'
  | 'CUSTOM_ROLE_NOT_FOUND'
  | 'TEAM_NOT_FOUND'
  | 'CHANGE_NOT_FOUND'
  | 'INVALID_STATE'
  | 'COUNT_MISMATCH'
  | 'CONFIRMATION_REQUIRED'
  | 'TOO_FEW_ADMINS'
  | 'PLAN_EXPIRED'
  | 'IDEMPOTENCY_KEY_REUSED'
  | 'LIMIT_EXCEEDED'
  | 'NOT_ALLOWED';

export interface UserError {
  readonly code: UserErrorCode;
  readonly message: string;
  readonly path: readonly string[];
}

export interface Actor {
  readonly name: string;
  readonly groups: readonly string[];
}

export interface Review {
  readonly reviewer: string;
  readonly approved: boolean;
  readonly comment: string | null;
  readonly at: number;
}

/** The parts of a change that no query filters on. They are stored as one JSON document. */
export interface ChangeDetails {
  readonly comment: string | null;
  readonly counts: Counts;
  readonly warnings: readonly Warning[];
  /** Why a guard stopped the change, kept so that a retry gets the same answer. */
  readonly refusal: readonly UserError[];
  /** The author, then whoever applied or approved the change. The limits of each bind it. */
  readonly participants: readonly Actor[];
  /** Key and ID of each custom role in the entries. Lower plans cannot look an ID up later. */
  readonly roleIds: readonly (readonly [string, string])[];
  /** The change adds or removes single custom roles, and so does its revert. */
  readonly relative: boolean;
  readonly review: Review | null;
  /** Of the request that last moved the change on. The run logs under it. */
  readonly requestId: string;
  readonly requestHash: string;
}

export interface NewChange extends ChangeDetails {
  readonly id: string;
  readonly kind: string;
  readonly status: Status;
  readonly actor: string;
  readonly createdAt: number;
  readonly finishedAt: number | null;
  readonly idempotencyKey: string | null;
  readonly revertOf: string | null;
  readonly revertAt: number | null;
}

export interface Change extends NewChange {
  readonly seq: number;
  /** How often a runner has taken the change. A runner that is not the latest can save nothing. */
  readonly runs: number;
  readonly cancelRequested: boolean;
}

export interface Entry {
  position: number;
  memberId: string | null;
  email: string | null;
  before: Access | null;
  after: Access | null;
  parts: readonly Part[];
  /** The custom roles that the member's teams add. */
  teamRoles: readonly string[];
  outcome: Outcome;
  reason: string | null;
  /** What the member was left with when only part of the write landed. */
  leftAs: Access | null;
}

/** `sending` until what became of each of its members is known. `refused` means that nothing was written. */
export type BatchState = 'sending' | 'answered' | 'refused';

/** The intent to send some requests, stored before they go. */
export interface NewBatch {
  readonly memberIds: readonly string[];
  readonly bodies: readonly unknown[];
  /** For a `replaceAll*`: the access of everyone it should leave alone, in case it does not. */
  readonly spared: ReadonlyMap<string, Access> | null;
}

export interface Batch extends Omit<NewBatch, 'bodies'> {
  readonly seq: number;
  readonly state: BatchState;
}
