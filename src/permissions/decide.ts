import { withinBudget } from './budget.js';
import { slipsIn, suppositionsIn } from './caveats.js';
import { explain, plain, type Reason } from './explain.js';
import { regionAsked, type Facts } from './facts.js';
import type { Holder } from './Holder.js';
import type { Question } from './question.js';
import type { Region } from './Region.js';
import { remember } from '../common/remember.js';
import type { Role } from './Role.js';
import { rolesInForce, type InForce } from './rolesInForce.js';
import { Search } from './Search.js';
import { MAYBE, NO, YES, type Truth } from './truth.js';

export type { Reason };

export interface Decision {
  verdict: 'ALLOWED' | 'DENIED' | 'UNCERTAIN';
  reasons: readonly Reason[];
}

interface Finding {
  readonly truth: Truth;
  /** Undefined where there were too many patterns to look through. */
  readonly region: Region | undefined;
}

/** What was found for each list of roles, one role to a level. */
interface Findings {
  finding?: Finding;
  readonly next: Map<Role, Findings>;
}

const VERDICTS = ['DENIED', 'UNCERTAIN', 'ALLOWED'] as const;
const POOLING = plain(
  "It depends on whether a member's and their teams' role attributes are pooled, which LaunchDarkly does not document.",
);
const TOO_INTRICATE = plain(
  'The roles have too many patterns to answer for any such resource. Ask about one.',
);

/** Answers one question for any number of holders, evaluating each role once. */
export function decider(question: Question, facts: Facts): (holder: Holder) => Decision {
  const asked = regionAsked(question, facts);
  const findings: Findings = { next: new Map() };
  const findingFor = (roles: readonly Role[]): Finding => {
    let level = findings;
    for (const role of roles) level = remember(level.next, role, () => ({ next: new Map() }));
    return (level.finding ??= bestIn(asked, roles));
  };

  return (holder) => {
    const inForce = rolesInForce(holder);
    const apart = findingFor(inForce.map(({ role }) => role));
    const mayDiffer = inForce.some((each) => each.pooled !== each.role);
    const pooled = mayDiffer ? findingFor(inForce.map((each) => each.pooled)) : apart;
    const slips = (): Reason[] =>
      slipsIn(
        asked,
        inForce.map((each) => each.pooled),
      );
    if (apart.truth === pooled.truth) {
      return new LazyDecision(apart.truth, () => [...reasonsFor(apart, inForce), ...slips()]);
    }
    return new LazyDecision(MAYBE, () => [
      POOLING,
      ...(apart.truth > pooled.truth
        ? reasonsFor(apart, inForce)
        : reasonsFor(
            pooled,
            inForce.map((each) => ({ ...each, role: each.pooled })),
          )),
      ...slips(),
    ]);
  };
}

/** Of thousands of decisions only a page is shown, so reasons are worded when they are first read. */
class LazyDecision implements Decision {
  readonly verdict: Decision['verdict'];
  #reasons: readonly Reason[] | undefined;

  constructor(
    truth: Truth,
    private readonly word: () => readonly Reason[],
  ) {
    this.verdict = VERDICTS[truth];
  }

  get reasons(): readonly Reason[] {
    return (this.#reasons ??= this.word());
  }
}

function reasonsFor({ truth, region }: Finding, inForce: readonly InForce[]): Reason[] {
  if (!region) return [TOO_INTRICATE];
  const roles = inForce.map(({ role }) => role);
  return [...explain(region, inForce, truth), ...(truth === YES ? suppositionsIn(region, roles) : [])];
}

/** The best answer for any resource that the question covers. */
function bestIn(asked: Region, roles: readonly Role[]): Finding {
  const best = { truth: asked.allowedWith(roles), region: asked };
  if (best.truth === YES || asked.places.every(({ settled, key }) => settled && !key.includes('*'))) {
    return best;
  }
  return withinBudget(() => searchIn(asked, roles, best)) ?? { truth: MAYBE, region: undefined };
}

function searchIn(asked: Region, roles: readonly Role[], plainest: Finding): Finding {
  let best = plainest;
  const search = new Search(roles);
  for (const role of roles) {
    for (const statement of role.statements) {
      if (statement.effect === 'deny') continue;
      for (const region of search.find(role, asked.within(statement))) {
        const truth = region.allowedWith(roles);
        if (truth === YES) return { truth, region };
        if (truth > best.truth) best = { truth, region };
      }
    }
  }
  return best.truth === NO && !search.complete ? { truth: MAYBE, region: undefined } : best;
}
