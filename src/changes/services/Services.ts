import type { Logger } from 'pino';
import type { Clock } from '../../common/Clock.js';
import type { Lane } from '../../launchdarkly/Lane.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import type { ChangeStore } from '../model/ChangeStore.js';
import { type Urgency, URGENCY } from '../model/intent.js';
import type { Policy } from '../model/policy.js';
import type { Account } from './Account.js';
import type { People } from './People.js';
import type { ProtectedMembers } from './ProtectedMembers.js';
import type { SharedReads } from './SharedReads.js';
import type { WriteTurns } from './WriteTurns.js';

/** What every part of the pipeline works with. */
export interface Services {
  readonly launchDarkly: LaunchDarkly;
  readonly store: ChangeStore;
  readonly turns: WriteTurns;
  /** For the runs that were planned without a read. */
  readonly sharedReads: SharedReads;
  /** For the plans of ordinary changes. */
  readonly sharedLookups: SharedReads;
  readonly account: Account;
  readonly people: People;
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
  /** The work holds the write lock, so it lets go where other work would wait. */
  readonly holdsLock?: boolean;
}

/** The services for planning or running one change, in its lane for the rate limit. */
export function servicesFor(
  work: 'plan' | 'run',
  urgency: Urgency,
  actor: string | undefined,
  services: Services,
): Services {
  // Nobody waits for the rate limit with the write lock while more urgent work wants it.
  const givesWay = work === 'run' ? (): boolean => services.turns.isWantedAbove(urgency) : undefined;
  const lane: Lane = { priority: urgency > URGENCY.ordinary ? 'urgent' : work, actor, givesWay };
  return { ...services, launchDarkly: services.launchDarkly.in(lane), holdsLock: work === 'run' };
}
