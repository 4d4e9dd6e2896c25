import { createHash, randomUUID } from 'node:crypto';
import { setImmediate as breathe } from 'node:timers/promises';
import { UpstreamError } from '../launchdarkly/UpstreamError.js';
import type { Change, Status, UserError } from './change.js';
import { audit } from './record/audit.js';
import { countsOf, pendingMoves } from './entry.js';
import { EXPIRY_ACTOR } from './expiryActor.js';
import { Lookup } from './input/Lookup.js';
import { type Maybe, Problems, userError } from './input/Problems.js';
import { type Options, type OptionsInput, readOptions } from './input/readOptions.js';
import type { Caller, ChangeResult, Services } from './Services.js';
import { adminGuard, confirmationGuard, countGuard, sizeGuard } from './guard/guards.js';
import { isLimited, privilegeGuard } from './guard/leastPrivilege.js';
import { needsApproval } from './guard/needsApproval.js';
import { Plan } from './plan/Plan.js';
import type { Planner } from './plan/Planner.js';
import { protectionFor } from './guard/protection.js';
import { expiryWarnings, warningsFor } from './guard/warnings.js';
import type { Runner } from './run/Runner.js';
import { waitForChange } from './record/watchChange.js';

interface Request {
  readonly caller: Caller;
  readonly planner: Planner;
  readonly options: Options;
  readonly problems: Problems;
  readonly hash: string;
}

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
    const request = { caller, planner, options, problems, hash: requestHash(planner, options) };
    const result = await (options.idempotencyKey === null
      ? this.#create(request)
      : this.#createOnce(request));
    return result.userErrors.length > 0 || !result.change
      ? result
      : resultOf(await waitForChange(this.services, result.change, deadline));
  }

  async #createOnce(request: Request): Promise<ChangeResult> {
    const key = JSON.stringify([request.caller.actor.name, request.options.idempotencyKey]);
    const attempt = async (): Promise<ChangeResult> => (await this.#replay(request)) ?? this.#create(request);
    const turn = (this.#planning.get(key) ?? Promise.resolve()).then(attempt, attempt);
    this.#planning.set(key, turn);
    try {
      return await turn;
    } finally {
      if (this.#planning.get(key) === turn) this.#planning.delete(key);
    }
  }

  async #replay({ caller, options, problems, hash }: Request): Promise<ChangeResult | undefined> {
    if (options.idempotencyKey === null || problems.any) return undefined;
    const first = await this.services.store.history.byIdempotencyKey(
      caller.actor.name,
      options.idempotencyKey,
    );
    if (!first) return undefined;
    if (first.requestHash === hash) return resultOf(first);
    const message = `This key was used for a different request, change ${first.id}. Use a new key for each new request.`;
    return {
      change: null,
      userErrors: [userError('IDEMPOTENCY_KEY_REUSED', ['options', 'idempotencyKey'], message)],
    };
  }

  async #create(request: Request): Promise<ChangeResult> {
    const { services } = this;
    const { caller, planner, options, problems, hash } = request;
    // Checked only for a new change: a retry may well come after the time.
    if (options.revertAt !== null && options.revertAt <= Date.now()) {
      problems.invalid(['options', 'revertAt'], 'revertAt must be in the future.');
    }
    const read = { at: Date.now(), mark: await services.store.batches.mark() };
    const lookup = new Lookup(services.launchDarkly, problems, options.skipUnknownMembers);
    const plan = await this.#plan(request, lookup);
    if (!plan) return { change: null, userErrors: problems.errors };

    const { status, refusal } = await this.#guard(request, plan, lookup);
    const warnings = [
      ...(await warningsFor(plan.entries, services.policy)),
      ...(await expiryWarnings(plan, services.store.history)),
    ];
    const change = await services.store.record(
      {
        id: randomUUID(),
        kind: planner.kind,
        status,
        refusal,
        actor: caller.actor.name,
        participants: [caller.actor],
        comment: options.comment,
        createdAt: Date.now(),
        finishedAt: status === 'REJECTED' ? Date.now() : null,
        counts: countsOf(plan.entries),
        warnings,
        roleIds: [...new Map([...plan.roleIds, ...lookup.roleIds])],
        relative: plan.relative,
        revertOf: plan.revertOf,
        revertAt: options.revertAt,
        review: null,
        idempotencyKey: options.idempotencyKey,
        requestId: caller.requestId,
        requestHash: hash,
      },
      plan.entries,
    );
    // Another replica recorded the same key first.
    if (!change) return this.#replay(request).then((result) => result ?? this.#create(request));
    audit(services, 'recorded', change, caller);
    // A `replaceAll*` can reach members beyond the plan, whom no limit has judged and no expiry could restore.
    const sweep =
      options.revertAt === null && !isLimited(services.policy, caller.actor) ? plan.sweep : undefined;
    if (status === 'RUNNING') this.runner.start(change.seq, { ...read, entries: plan.entries, sweep });
    return resultOf(change);
  }

  async #plan({ planner, problems }: Request, lookup: Lookup): Promise<Plan | undefined> {
    const { services } = this;
    try {
      const plan = new Plan(protectionFor(services.policy, await services.account.identity()));
      await planner.fill({ services, lookup, problems, plan });
      return problems.any ? undefined : plan;
    } catch (error) {
      // What the caller can mend comes first.
      if (error instanceof UpstreamError && problems.any) return undefined;
      throw error;
    }
  }

  async #guard(
    { caller: { actor }, options }: Request,
    plan: Plan,
    lookup: Lookup,
  ): Promise<{ status: Status; refusal: UserError[] }> {
    // An expiry is never refused as a whole. Its run still holds `minAdmins`, member by member.
    if (actor.name === EXPIRY_ACTOR) return { status: 'RUNNING', refusal: [] };
    const { policy } = this.services;
    const moves = pendingMoves(plan.entries);
    const refusal = [
      ...sizeGuard(moves.length),
      ...countGuard(moves, options),
      ...privilegeGuard(policy, actor, moves, ({ position }) => plan.members[position]),
      ...(await adminGuard(moves, this.services, lookup.scanned)),
    ];
    if (refusal.length > 0) return { status: 'REJECTED', refusal };
    const unconfirmed = plan.byFilter ? confirmationGuard(moves, options, policy) : [];
    if (options.dryRun || unconfirmed.length > 0) return { status: 'PLANNED', refusal: unconfirmed };
    return { status: needsApproval(moves, policy) ? 'AWAITING_APPROVAL' : 'RUNNING', refusal: [] };
  }
}

export function resultOf(change: Change): ChangeResult {
  return { change, userErrors: change.refusal };
}

/** How long the caller waits is no part of what is asked for. Only a request with a key can be retried. */
function requestHash({ kind, input }: Planner, options: Options): string {
  if (options.idempotencyKey === null) return '';
  const asked = JSON.stringify(
    [kind, input, { ...options, waitSeconds: null }],
    (_key, value: unknown) => value ?? undefined,
  );
  return createHash('sha256').update(asked).digest('base64url');
}
