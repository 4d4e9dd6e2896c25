import type { Logger } from 'pino';
import type { LaunchDarkly } from '../launchdarkly/LaunchDarkly.js';
import type { Clock } from '../common/Clock.js';
import type { Store } from '../store/Store.js';
import { type Change, isUrgent } from './change.js';
import type { Account } from './guard/Account.js';
import type { ProtectedMembers } from './guard/ProtectedMembers.js';
import type { Policy } from './guard/policy.js';
import type { WriteTurns } from './run/WriteTurns.js';

/** What every stage of a change works with. */
export interface Services {
  readonly launchDarkly: LaunchDarkly;
  readonly store: Store;
  readonly turns: WriteTurns;
  readonly account: Account;
  readonly protectedMembers: ProtectedMembers;
  readonly policy: Policy;
  readonly clock: Clock;
  readonly log: Logger;
  /** Stays on when `log` is turned down. */
  readonly auditLog: Logger;
  /** Told how long a change has waited for the rate limit. */
  readonly onThrottled: (milliseconds: number) => void;
  /** How long throttling or an outage may stall a change before it fails. */
  readonly patienceMs: number;
  /** Aborted when the server begins to shut down. */
  readonly stopping: AbortSignal;
}

/** The services for one change. An urgent one goes first for the rate limit. */
export function servicesFor(change: Pick<Change, 'kind' | 'actor'>, services: Services): Services {
  return isUrgent(change)
    ? { ...services, launchDarkly: services.launchDarkly.in({ priority: 'urgent' }) }
    : services;
}
