import type { BaseLogger } from 'pino';
import type { Changes } from '../changes/Changes.js';
import type { Caller } from '../changes/change.js';
import type { LaunchDarkly } from '../launchdarkly/LaunchDarkly.js';
import type { History } from '../store/History.js';
import { Loaders } from './Loaders.js';

export const PERMISSIONS = ['READ', 'WRITE', 'APPROVE'] as const;
export type Permission = (typeof PERMISSIONS)[number];

export interface Viewer extends Caller {
  readonly permissions: ReadonlySet<Permission>;
  /** The account is the demo's sandbox. */
  readonly sandbox: boolean;
}

/** What the resolvers of one request share. */
export class Context {
  readonly launchDarkly: LaunchDarkly;
  readonly history: History;
  // Apollo copies the context for each operation, which private fields would not survive.
  private currentLoaders: Loaders | undefined;

  constructor(
    readonly changes: Changes,
    readonly viewer: Viewer,
    readonly log: Pick<BaseLogger, 'error'>,
    /** For a subscription: aborted when the client has gone. */
    readonly disconnected?: AbortSignal,
  ) {
    this.launchDarkly = changes.services.launchDarkly;
    this.history = changes.services.store.history;
  }

  get loaders(): Loaders {
    return (this.currentLoaders ??= new Loaders(this.launchDarkly, this.changes.services.store));
  }

  /** After a write, what was loaded before it no longer holds. */
  clearLoaders(): void {
    this.currentLoaders = undefined;
  }
}
