import { createHash } from 'node:crypto';
import { setImmediate as breathe } from 'node:timers/promises';
import { type Maybe, Problems } from '../common/Problems.js';
import { sizeGuard } from './guard/counts.js';
import { isLimited } from './guard/leastPrivilege.js';
import { type Options, type OptionsInput, readOptions } from './input/readOptions.js';
import { rulesOf } from './intents/rulesOf.js';
import { type Caller, type ChangeResult, resultOf } from './model/change.js';
import { NO_EDIT } from './model/intent.js';
import { lockOutUpdate } from './model/lockOuts.js';
import type { Planner } from './plan/Planner.js';
import { audit } from './record/audit.js';
import { waitForChange } from './record/watchChange.js';
import type { Runner } from './run/Runner.js';
import { type Services, servicesFor } from './services/Services.js';
import { draftChange } from './submit/draftChange.js';
import { makePlan, type Submission } from './submit/makePlan.js';

/** The way in for every new change: plan, guard, record, and start the run. */
export class Submissions {
  /** Requests that are being planned, by actor and idempotency key. A retry waits for its twin instead of planning too. */
  readonly #planning = new Map<string, Promise<unknown>>();

  constructor(
    private readonly services: Services,
    private readonly runner: Runner,
  ) {}

  async submit(caller: Caller, planner: Planner, input: Maybe<OptionsInput>): Promise<ChangeResult> {
    const problems = new Problems();
    const options = readOptions(input, problems);
    const tooMany = sizeGuard(planner.listed);
    if (tooMany.length > 0) return { change: null, userErrors: [...problems.errors, ...tooMany] };
    // Reading a long list of members has just held the thread, and checking it will too.
    await breathe();
    const deadline = Date.now() + options.waitSeconds * 1000;
    const rules = rulesOf({ intent: planner.intent ?? NO_EDIT });
    const services = servicesFor('plan', rules.urgency, caller.actor.name, this.services);
    const hash = requestHash(planner, options);
    const submission = { ...services, caller, planner, options, problems, rules, hash };
    const hasKey = options.idempotencyKey !== null;
    const result = await (hasKey ? this.#createOnce(submission) : this.#create(submission));
    if (!result.change || result.userErrors.length > 0) return result;
    return resultOf(await waitForChange(this.services, result.change, deadline));
  }

  #createOnce(submission: Submission): Promise<ChangeResult> {
    const key = JSON.stringify([submission.caller.actor.name, submission.options.idempotencyKey]);
    const attempt = async (): Promise<ChangeResult> =>
      (await this.#replay(submission)) ?? this.#create(submission);
    const turn = (this.#planning.get(key) ?? Promise.resolve()).then(attempt, attempt);
    this.#planning.set(key, turn);
    return turn.finally(() => this.#planning.get(key) === turn && this.#planning.delete(key));
  }

  async #replay({ caller, options, problems, hash }: Submission): Promise<ChangeResult | undefined> {
    if (options.idempotencyKey === null || problems.any) return undefined;
    const { history } = this.services.store;
    const first = await history.byIdempotencyKey(caller.actor.name, options.idempotencyKey);
    if (!first || first.requestHash === hash) return first && resultOf(first);
    const message = `This key was used for a different request, change ${first.id}. Use a new key for each new request.`;
    problems.add('IDEMPOTENCY_KEY_REUSED', ['options', 'idempotencyKey'], message);
    return { change: null, userErrors: problems.errors };
  }

  async #create(submission: Submission): Promise<ChangeResult> {
    const { caller, options, problems, store, clock, policy } = submission;
    const read = { at: clock.now(), mark: await store.batches.mark() };
    const planned = await makePlan(submission);
    if (!planned) return { change: null, userErrors: problems.errors };
    const { draft, meaning, advice } = await draftChange(submission, planned);
    const { plan, term } = planned;
    const { entries, attachments } = plan;
    const lockOuts = lockOutUpdate(draft, null, rulesOf(draft).locksOut, entries);
    const change = await store.record(draft, { entries, attachments, meaning, lockOuts });
    // Another replica recorded the same key first.
    if (!change) return this.#replay(submission).then((result) => result ?? this.#create(submission));
    audit(submission, 'recorded', change, caller);
    // A `replaceAll*` can reach members beyond the plan, whom no guard has judged and no expiry could restore.
    const mayReplaceAll = term.endsAt === null && !options.onlyReduce && !isLimited(policy, caller.actor);
    const replaceAll = mayReplaceAll ? plan.replaceAll?.() : undefined;
    if (draft.status === 'RUNNING') this.runner.start(change.seq, { ...read, entries, replaceAll, advice });
    return resultOf(change);
  }
}

/**
 * How long the caller waits is no part of what is asked for. Only a request with a key can be retried.
 * Hashes are stored, so an option added later has to be null, and so left out, unless it is used.
 */
function requestHash({ kind, input }: Planner, options: Options): string {
  if (options.idempotencyKey === null) return '';
  const asked = [kind, input, { ...options, waitSeconds: null }];
  const text = JSON.stringify(asked, (_key, value: unknown) => value ?? undefined);
  return createHash('sha256').update(text).digest('base64url');
}
