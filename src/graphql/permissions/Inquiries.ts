import { setImmediate as breathe } from 'node:timers/promises';
import type { Problems } from '../../common/Problems.js';
import { remember } from '../../common/remember.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import type { Reason } from '../../permissions/explain.js';
import { type BadQuestion, parseQuestion } from '../../permissions/question.js';
import { AccountReads } from './AccountReads.js';
import { type Answered, Inquiry } from './Inquiry.js';
import { selfGrants } from './selfGrants.js';

/** Members who are weighed together share their questions, but hold up other requests meanwhile. */
const AT_ONCE = 250;

/** The permission questions of one request. They share what is read. */
export class Inquiries {
  readonly #reads: AccountReads;
  readonly #byQuestion = new Map<string, Inquiry | BadQuestion>();

  constructor(launchDarkly: LaunchDarkly) {
    this.#reads = new AccountReads(launchDarkly);
  }

  /** Undefined, with a problem, for a question that is malformed. */
  into({ action, resource }: { action: string; resource: string }, problems: Problems): Inquiry | undefined {
    const inquiry = this.#inquiry(action, resource);
    if (inquiry instanceof Inquiry) return inquiry;
    problems.invalid([inquiry.field], inquiry.problem);
    return undefined;
  }

  /** The decision's own reasons, then how the member could give themselves the right. That may take more reads. */
  async reasonsFor(inquiry: Inquiry, answered: Answered): Promise<readonly Reason[]> {
    return [...answered.decision.reasons, ...(await this.#selfGrants(inquiry, answered))];
  }

  /** Those of them who could give themselves the right. */
  async selfGranting(inquiry: Inquiry, denied: readonly Answered[]): Promise<Answered[]> {
    const found: Answered[] = [];
    for (let start = 0; start < denied.length; start += AT_ONCE) {
      const some = denied.slice(start, start + AT_ONCE);
      const ways = await Promise.all(some.map((answered) => this.#selfGrants(inquiry, answered)));
      found.push(...some.filter((_answered, index) => ways[index]?.length));
      await breathe();
    }
    return found;
  }

  #selfGrants(inquiry: Inquiry, { member, decision }: Answered): Promise<Reason[]> {
    return selfGrants({
      member,
      verdict: decision.verdict,
      reads: this.#reads,
      decide: (supposed) => inquiry.about(supposed),
      may: async (action, resource) => {
        const other = this.#inquiry(action, resource);
        return other instanceof Inquiry ? other.about({ ...member, grants: [] }) : undefined;
      },
    });
  }

  #inquiry(action: string, resource: string): Inquiry | BadQuestion {
    return remember(this.#byQuestion, JSON.stringify([action, resource]), () => {
      const question = parseQuestion(action, resource);
      return 'problem' in question ? question : new Inquiry(question, this.#reads);
    });
  }
}
