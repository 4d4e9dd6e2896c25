import DataLoader from 'dataloader';
import type { TeamSnapshot } from '../../access/teams.js';
import { remember } from '../../common/remember.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import type { MemberDirectory } from '../../launchdarkly/MemberDirectory.js';
import type { MemberIndex } from '../../launchdarkly/MemberIndex.js';

const FEW_NAMES = 10;
const GATHER_MS = 40;

type Names = readonly [ids: readonly string[], emails: readonly string[]];

/** Lets small changes that come at once read together. A read of members begins after all who share it have asked. */
export class SharedReads {
  readonly #teamReads = new Map<string, Promise<TeamSnapshot[]>>();
  #inFlight = 0;
  readonly #members = new DataLoader((asked: readonly Names[]) => this.#read(asked), {
    cache: false,
    batchScheduleFn: (read) => (this.#inFlight > 0 ? setTimeout(read, GATHER_MS) : queueMicrotask(read)),
  });

  constructor(private readonly launchDarkly: LaunchDarkly) {}

  /** Whoever asks for the same teams while they are being read gets that answer. */
  snapshots(gained: readonly string[], left: readonly string[]): Promise<TeamSnapshot[]> {
    const name = JSON.stringify([gained, left]);
    return remember(this.#teamReads, name, () =>
      this.launchDarkly.teams.snapshots(gained, left).finally(() => this.#teamReads.delete(name)),
    );
  }

  /** Larger lookups go to `own`, and so wait for the rate limit as their own actor's. */
  orElse(own: MemberDirectory): Pick<MemberDirectory, 'find'> {
    return {
      find: (ids, emails = [], known) =>
        known || ids.length + emails.length > FEW_NAMES
          ? own.find(ids, emails, known)
          : this.#members.load([ids, emails]),
    };
  }

  async #read(asked: readonly Names[]): Promise<MemberIndex[]> {
    const [ids, emails] = [asked.flatMap((names) => names[0]), asked.flatMap((names) => names[1])];
    this.#inFlight += 1;
    const found = await this.launchDarkly.members.find(ids, emails).finally(() => (this.#inFlight -= 1));
    // Only their own, or a change would wait for lagging writes to members who are none of its business.
    return asked.length === 1 ? [found] : asked.map((names) => found.only(...names));
  }
}
