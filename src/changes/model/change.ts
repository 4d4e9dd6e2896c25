import type { Access } from '../../access/access.js';
import type { ServiceToken } from '../../access/member.js';
import { type UserError, userError } from '../../common/Problems.js';
import { quoted } from '../../common/wording.js';
import type { Intent } from './intent.js';
import type { Outcome } from './verdict.js';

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

export type Counts = Record<Lowercase<Outcome> | 'total', number>;

export type WarningCode =
  | 'CUSTOM_ROLES_REMOVED'
  | 'ADMIN_GRANTED'
  | 'BASE_ROLE_MASKED'
  | 'TEAM_ACCESS_REMAINS'
  | 'UNPLANNED_MEMBERS'
  | 'NEW_MEMBERS_INCLUDED'
  | 'SERVICE_TOKENS_REMAIN'
  | 'SOME_MEMBERS_GAIN'
  | 'MEMBERS_SKIPPED'
  | 'LOCK_OUT_LIFTED'
  | 'SELF_GRANT'
  | 'IDENTITY_PROVIDER_MAY_UNDO'
  | 'CELLS_IGNORED'
  | 'BASE_ROLE_REMOVED'
  | 'EXPIRY_PENDING'
  | 'TOKEN_EXPIRES'
  | 'TEMPORARY_ACCESS_EXTENDED';

export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
  readonly memberCount: number;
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

export interface Impact {
  /** How many members' access changes, now or after a pending end. */
  readonly members: number;
  readonly grantsAdmin: boolean;
  /** Format 2 did not keep the rest. Roles count however they are gained. */
  readonly rolesGiven?: readonly string[];
  readonly teamsGiven?: readonly string[];
  readonly isSelfGrant?: boolean;
  readonly liftsLockOut?: boolean;
}

/** The parts of a change that no query filters on. They are stored as one JSON document. */
export interface ChangeDetails {
  /** That of its first member. Its entries are all of that kind, and most share the rest too. */
  readonly intent: Intent;
  /** 3 if its intents were stored. For an older change, the store's reader works them out. */
  readonly format: 2 | 3;
  /** For an extension: the temporary change that first gave the access. */
  readonly extensionOf?: string;
  /** A filter chose the members, so the caller may not know who they are. */
  readonly byFilter?: true;
  readonly comment: string | null;
  readonly counts: Counts;
  readonly warnings: readonly Warning[];
  /** Those of them that are about the request, and so stay whatever becomes of the entries. */
  readonly requestWarnings?: readonly Warning[];
  /** The positions of the entries whose members joined after the cut-off of an inactivity filter. */
  readonly newMembers?: readonly number[];
  /** For a lock-out: the service tokens that its members made. */
  readonly serviceTokens?: readonly ServiceToken[] | 'unlisted';
  /** There was a sign that SAML or SCIM sets roles. */
  readonly providerSetsRoles?: true;
  readonly onlyReduce?: true;
  /** The words of its summary, with the email of its only member. Format 1 did not keep them. */
  readonly gist?: { readonly lead: string; readonly tail?: string; readonly email?: string };
  /** Why a guard stopped the change, kept so that a retry gets the same answer. */
  readonly refusal: readonly UserError[];
  /** The author, then whoever applied or approved the change. The limits of each bind it. */
  readonly participants: readonly Actor[];
  /** Key and ID of each custom role in the entries. Lower plans cannot look an ID up later. */
  readonly roleIds: readonly (readonly [string, string])[];
  /** Format 1 kept no edit with an entry, and says here that the change adds or removes single custom roles. */
  readonly relative?: boolean;
  /** Turns into `revertAt` when the change starts to run. */
  readonly durationMinutes: number | null;
  readonly appliedBy: string | null;
  /** What approval goes by. Format 1 did not keep it. */
  readonly impact: Impact | null;
  /** For a swap of admins: how many there were when it started to run. */
  readonly adminsAtStart: number | null;
  readonly review: Review | null;
  /** Of the request that last moved the change on. The run logs under it. */
  readonly requestId: string;
  readonly requestHash: string;
}

/** What warnings go by, and what no write waits for. */
export type Advice = Pick<ChangeDetails, 'serviceTokens' | 'providerSetsRoles'>;

export interface Caller {
  readonly actor: Actor;
  readonly requestId: string;
}

export interface ChangeResult {
  readonly change: Change | null;
  readonly userErrors: readonly UserError[];
}

export function resultOf(change: Change): ChangeResult {
  return { change, userErrors: change.refusal };
}

export function changeNotFound(id: string): UserError {
  return userError('CHANGE_NOT_FOUND', ['id'], `There is no change with the ID ${quoted(id)}.`);
}

/** Makes the reverts that end temporary access. No key or person can have this name. */
export const EXPIRY_ACTOR = 'rolecall:expiry';

export function tookPart(actor: Actor, { participants }: Pick<Change, 'participants'>): boolean {
  return participants.some(({ name }) => name === actor.name);
}

/** When a change is judged, and when it would end if it started then. */
export interface Term {
  readonly now: number;
  readonly endsAt: number | null;
}

export function termOf(change: Pick<NewChange, 'revertAt' | 'durationMinutes'>, now: number): Term {
  const { revertAt, durationMinutes } = change;
  return { now, endsAt: revertAt ?? (durationMinutes === null ? null : now + durationMinutes * 60_000) };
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

/** `sending` until its answer, or the lack of one, is on each entry. `refused` means that nothing was written. */
export type BatchState = 'sending' | 'answered' | 'refused';

/** Some requests, stored before they go. */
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
