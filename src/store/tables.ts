import type { ColumnType, Generated } from 'kysely';
import type { BatchState, Outcome, Status } from '../changes/change.js';

/** Epoch milliseconds in a bigint, which PostgreSQL's driver gives as a string. */
type Time<Unset = never> = ColumnType<number | string | Unset, number | Unset, number | Unset>;

export interface Tables {
  account: { id: number; launchdarkly_id: string };
  changes: {
    seq: Generated<number>;
    id: string;
    kind: string;
    status: Status;
    actor: string;
    created_at: Time;
    finished_at: Time<null>;
    idempotency_key: string | null;
    revert_of: string | null;
    revert_at: Time<null>;
    /** `revert_at`, from when the change has run until its revert is recorded. */
    expiry_due: Time<null>;
    /** 1 while the change is running or has entries still to be settled. */
    unfinished: number;
    cancel_requested: Generated<number>;
    runs: Generated<number>;
    details: string;
  };
  entries: {
    change_seq: number;
    position: number;
    member_id: string | null;
    email: string | null;
    before_access: string | null;
    after_access: string | null;
    parts: number;
    team_roles: string;
    outcome: Outcome;
    reason: string | null;
    left_as: string | null;
  };
  batches: {
    seq: Generated<number>;
    change_seq: number;
    state: BatchState;
    member_ids: string;
    spared: string | null;
    bodies: string;
  };
}
