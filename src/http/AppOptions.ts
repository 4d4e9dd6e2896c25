import type { Changes } from '../changes/Changes.js';
import type { Authenticator } from './Authenticator.js';
import type { Metrics } from './Metrics.js';

export interface AppOptions {
  readonly changes: Changes;
  readonly authenticate: Authenticator;
  readonly metrics: Metrics;
  readonly corsOrigins: readonly string[];
  /** For each actor. */
  readonly requestsPerMinute: number;
  /** The account is the demo's sandbox. */
  readonly sandbox: boolean;
}
