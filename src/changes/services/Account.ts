import type { Identity, LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import type { ChangeStore } from '../model/ChangeStore.js';

/** Who the token is. Nothing is planned or written until that is known and matches the store. */
export class Account {
  #identity: Promise<Identity> | undefined;

  constructor(private readonly services: { launchDarkly: LaunchDarkly; store: ChangeStore }) {}

  identity(): Promise<Identity> {
    this.#identity ??= this.#verify().catch((error: unknown) => {
      this.#identity = undefined;
      throw error;
    });
    return this.#identity;
  }

  async #verify(): Promise<Identity> {
    const identity = await this.services.launchDarkly.identity();
    if (identity.accountId !== null) await this.services.store.bindTo(identity.accountId);
    return identity;
  }
}
