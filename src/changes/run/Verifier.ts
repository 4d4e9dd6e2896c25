import { isDeepStrictEqual } from 'node:util';
import { sameAccess, sameList, sortedSet } from '../../access/access.js';
import { among, without } from '../../access/lists.js';
import type { Member } from '../../access/member.js';
import type { TeamFacts, TeamSnapshot } from '../../access/teams.js';
import { inSlices } from '../../common/inSlices.js';
import type { MemberIndex } from '../../launchdarkly/MemberIndex.js';
import type { TeamAction } from '../../launchdarkly/teamPatches.js';
import { READ_LAG_MS, REREAD_MS } from '../../launchdarkly/timing.js';
import { unlessUnreadable, upstreamError, UpstreamError } from '../../launchdarkly/UpstreamError.js';
import { vetoOf } from '../guard/guards.js';
import { currentRoleIds } from '../guard/missingRoles.js';
import type { Trial } from '../guard/Trial.js';
import { NO_POLICIES, tryReadPolicies } from '../impact/readPolicies.js';
import { rulesOf } from '../intents/rulesOf.js';
import { type Batch, termOf } from '../model/change.js';
import { idsOf, isMetBy, type Move } from '../model/entry.js';
import type { Answer, Finding } from '../model/entryState.js';
import { type LockOuts, lockOutsAgainst } from '../model/lockOuts.js';
import { GIVES, operationKeysOf } from '../model/operations.js';
import { GONE, type Judge, type Reconciled } from '../plan/reconcile.js';
import type { Protection } from '../services/ProtectedMembers.js';
import { readSteadily } from '../services/readSteadily.js';
import { ReplaceAllAudit } from './ReplaceAllAudit.js';
import { isFresh, MAX_READ_AGE_MS, type Run } from './Run.js';
import { movesIn } from './RunJournal.js';
import type { TeamRequest } from './send/teamRequests.js';
import { isWaiting } from './Worklist.js';

/** Reads members and dispatches what they show: before a write from an old read, and after one whose result is in doubt. */
export class Verifier {
  readonly #doubts = new Set<Move>();
  /** When each member was read, unless that was for the plan. Undefined where their last read no longer counts. */
  readonly #readAt = new Map<Move, number | undefined>();
  #audit: ReplaceAllAudit | undefined;
  #protection: Protection | undefined;
  #roleIds: Judge['roleIds'];
  /** By the system's clock, which the list of roles goes by. */
  #rolesSince = Date.now();
  /** The latest that this run has read of each team. */
  readonly #teams = new Map<string, TeamSnapshot>();
  /** When each recent batch was ready to go, and its size. */
  #recent: { at: number; size: number }[] = [];

  constructor(private readonly run: Run) {}

  /** The kinds of answer that are waiting for a read. */
  get answersInDoubt(): Answer['kind'][] {
    return [...this.#doubts].flatMap(({ state }) => (state.name === 'unconfirmed' ? state.answer.kind : []));
  }

  /** When the next read is due. Infinity if nothing is in doubt. */
  get nextReadAt(): number {
    if (this.#audit && this.#doubts.size === 0) return 0;
    return [...this.#doubts].reduce((soonest, move) => Math.min(soonest, this.#dueAt(move)), Infinity);
  }

  isFresh(move: Move): boolean {
    const { fresh, journal, clock } = this.run;
    const plannedAt = journal.rules.readsWhenPlanned ? fresh?.at : undefined;
    return isFresh(this.#readAt.has(move) ? this.#readAt.get(move) : plannedAt, clock.now());
  }

  readAgain(moves: readonly Move[]): void {
    for (const move of moves) this.#readAt.set(move, undefined);
  }

  /** Picks up from the batches that earlier runs of this change sent. */
  recover(batches: readonly Batch[]): void {
    const { journal, worklist, clock } = this.run;
    journal.dispatch(worklist.in(['postponed']), { type: 'resumed' });
    for (const { state, memberIds, spared } of batches) {
      const moves = memberIds.flatMap((id) => worklist.find(id) ?? []);
      if (state === 'sending') {
        journal.dispatch(moves, { type: 'sending', at: clock.now() });
        journal.answer(moves, { kind: 'lost' });
        journal.batchEnded('answered');
      }
      const inDoubt = moves.find((move) => !isWaiting(move) && move.state.lastWrite);
      if (spared && inDoubt) this.#follow(moves, new ReplaceAllAudit(journal, spared, inDoubt));
    }
    this.#follow(worklist.in(['unconfirmed', 'watching']));
  }

  /** Other changes have written since this one read. */
  overtakenBy(batches: readonly Batch[]): void {
    const { worklist } = this.run;
    for (const { memberIds, spared } of batches) {
      this.readAgain(spared ? worklist.open() : memberIds.flatMap((id) => worklist.find(id) ?? []));
    }
  }

  /** Right after a request. Runs that share their reads leave it to their next turn, which they begin together. */
  async readBack(moves: readonly Move[], audit?: ReplaceAllAudit): Promise<void> {
    this.#follow(moves, audit);
    if (this.run.journal.rules.readsWhenPlanned || this.answersInDoubt.includes('lost')) {
      await this.readDoubts();
    }
  }

  /** Reads those in doubt whose read is due. Successes that are only to be borne out wait for the last write, and share a scan. */
  async readDoubts(): Promise<void> {
    const { journal, worklist, clock } = this.run;
    const now = clock.now();
    const canWait = worklist.ready(1).length > 0 && sortedSet(this.answersInDoubt).join() === 'confirmed';
    if (canWait || this.nextReadAt > now) return;
    const moves = [...this.#doubts].filter((move) => this.#dueAt(move) <= now);
    const members = await this.read(moves, [...(this.#audit?.suspects ?? [])]).catch(upstreamError);
    if (members instanceof UpstreamError) {
      if (!members.facts.lags) journal.dispatch(moves, { type: 'unreadable', reason: members.message });
      throw members;
    }
    this.#audit?.observe(members.byId, now);
    for (const move of moves) if (move.state.name !== 'unconfirmed') this.#doubts.delete(move);
    if (this.#doubts.size === 0) this.#audit = undefined;
    // Half a write can unmask an admin, and that must show at once, not when the change ends.
    if (moves.some(({ state }) => state.lastWrite?.partial)) await journal.refreshWarnings();
  }

  /** Reads again the members of the batch whose last read no longer counts. */
  async freshen(batch: readonly Move[]): Promise<void> {
    const { journal, worklist, clock } = this.run;
    const now = clock.now();
    // A lock-out may have started since, and may have had nothing to write.
    const lockOuts = await this.#lockOuts(batch);
    const isStale = (move: Move): boolean =>
      lockOutsAgainst(move, lockOuts).length > 0 || !this.isFresh(move) || !journal.isCurrent(move);
    this.#recent = this.#recent.filter(({ at }) => at > now - MAX_READ_AGE_MS);
    this.#recent.push({ at: now, size: batch.length });
    await journal.loadTimelines(batch);
    if (!batch.some(isStale)) return;
    // Reading ahead saves requests, but only as far as the run will get before this read is old too.
    const pace = this.#recent.reduce((sum, { size }) => sum + size, 0);
    const ahead = [...new Set([...batch, ...worklist.ready(pace)])];
    await journal.loadTimelines(ahead);
    await this.read(ahead.filter(isStale));
  }

  /** Reads the teams that the requests go to, and judges again whoever was judged by other facts. */
  async freshenTeams(requests: readonly TeamRequest[]): Promise<void> {
    const { launchDarkly, sharedReads, journal } = this.run;
    const { readsWhenPlanned } = journal.rules;
    const moves = movesIn(requests);
    const teamsFor = (actions: readonly TeamAction[]): string[] =>
      sortedSet(requests.flatMap(({ action, team }) => (actions.includes(action) ? team : [])));
    const gained = teamsFor(GIVES);
    const left = teamsFor(['leave']).filter((key) => !this.#teams.has(key));
    // A first run has them from its plan, if that read them.
    const planned = journal.change.runs === 1 && readsWhenPlanned ? moves.flatMap(({ teams }) => teams) : [];
    const known = planned.flatMap(({ key, synced }) => (synced === undefined ? [] : key));
    const reader = readsWhenPlanned ? launchDarkly.teams : sharedReads;
    const snapshots = await reader.snapshots(gained, without(left, known));
    for (const team of [...left.map((key) => ({ key })), ...snapshots]) this.#teams.set(team.key, team);
    const isOutdated = (facts: TeamFacts): boolean =>
      !isDeepStrictEqual(facts, { ...facts, ...this.#teams.get(facts.key) });
    const outdated = moves.filter(({ teams }) => teams.some(isOutdated));
    if (outdated.length === 0) return;
    // Whether a team's new role can hand out access goes by the list of roles.
    const roles = gained.length > 0 ? await tryReadPolicies(launchDarkly, Date.now()) : undefined;
    if (roles?.outage && readsWhenPlanned) throw roles.outage;
    await this.read(outdated);
  }

  /** After a refused request: drops the members who have left, been changed, or would get a deleted role. */
  async recheck(batch: readonly Move[]): Promise<void> {
    const { journal, worklist } = this.run;
    this.#roleIds = undefined;
    this.#rolesSince = Date.now() + 1;
    await this.read(batch);
    if (!journal.rules.mustFinish) await journal.failMissingRoles(worklist.in(['waiting']));
  }

  async read(asked: readonly Move[], otherIds: readonly string[] = []): Promise<MemberIndex> {
    const { launchDarkly, sharedReads, journal, worklist } = this.run;
    const { readsWhenPlanned, mustFinish } = journal.rules;
    const judge = await this.#judge(asked);
    const finder = readsWhenPlanned ? launchDarkly.members : sharedReads.orElse(launchDarkly.members);
    const index = await readSteadily(this.run, () => finder.find([...idsOf(asked), ...otherIds]), {
      own: { changeSeq: journal.change.seq, writtenAt: (id) => worklist.find(id)?.state.lastWrite?.at ?? 0 },
      // What an end has to write is only worked out from this read.
      needsNothing: (member) => {
        const move = worklist.find(member.id);
        return move !== undefined && (mustFinish || isMetBy(move, member));
      },
    });
    // A scan serves those who are still to be written too. Absence from it proves nothing.
    const others = index.complete ? worklist.in(['waiting']) : [];
    const moves = [...new Set([...asked, ...others.filter(({ memberId }) => index.byId.has(memberId))])];
    await journal.loadTimelines(moves);
    await inSlices(moves, (move) => this.#dispatch(move, index.byId.get(move.memberId), judge));
    journal.bindRoles(moves, index);
    return index;
  }

  #follow(moves: readonly Move[], audit?: ReplaceAllAudit): void {
    const doubts = moves.filter(isInDoubt);
    this.readAgain(doubts);
    for (const move of doubts) this.#doubts.add(move);
    if (this.#doubts.size > 0) audit?.suspectEveryone();
    if (audit?.suspects.size) this.#audit = audit;
  }

  /** At once after the request, and then again until it shows, or no read can be behind it any more. */
  #dueAt(move: Move): number {
    const readAt = this.#readAt.get(move) ?? Infinity;
    if (readAt > this.run.clock.now() || move.state.name !== 'unconfirmed') return 0;
    return Math.min(readAt + REREAD_MS, move.state.lastWrite.at + READ_LAG_MS);
  }

  #dispatch(move: Move, member: Member | undefined, judge: Judge): void {
    const { journal, worklist } = this.run;
    if (move.state.name === 'settled') return;
    const at = judge.term.now;
    this.#readAt.set(move, at);
    const timeline = journal.takeIn(move, member, at);
    const result = member ? rulesOf(move).reconcile(move, { member, timeline, judge }) : GONE;
    // A team may refuse a write that it has had already.
    const mayRepeat = move.state.name === 'unconfirmed' && worklist.phaseOf(move).kind === 'member';
    journal.dispatch([move], { type: 'read', at, finding: inRun(move, result), mayRepeat });
    // While a write is in doubt, the entry has to say what was sent.
    if (!result.fields || isInDoubt(move)) return;
    if (timeline || move.intent.undoes || differs(move, result.fields)) journal.revise(move, result.fields);
  }

  /** An end gives back only what the timeline leaves, and a lock-out is a step on that. */
  async #lockOuts(moves: readonly Move[]): Promise<LockOuts> {
    const { store, clock, journal } = this.run;
    return journal.rules.isGuarded ? store.lockOuts.standing(idsOf(moves), clock.now()) : new Map();
  }

  async #judge(asked: readonly Move[]): Promise<Judge> {
    const { policy, protectedMembers, launchDarkly, clock, journal } = this.run;
    const { change, rules } = journal;
    const protection = (this.#protection ??= await protectedMembers.protection(launchDarkly));
    if (!rules.readsWhenPlanned && change.roleIds.length > 0 && this.#roleIds === undefined) {
      // Taking away does not wait for the list of roles.
      this.#roleIds = (await unlessUnreadable(() => currentRoleIds(launchDarkly, this.#rolesSince))) ?? null;
    }
    const roles = change.onlyReduce ? await tryReadPolicies(launchDarkly, Date.now()) : NO_POLICIES;
    const term = termOf(change, clock.now());
    const lockOuts = await this.#lockOuts(asked);
    const trial: Trial = { at: 'write', policy, change, term, protection, roles, lockOuts };
    return { ...trial, veto: vetoOf(trial), roleIds: this.#roleIds, teams: [...this.#teams.values()] };
  }
}

function isInDoubt({ state }: Move): boolean {
  return state.name === 'unconfirmed' || state.name === 'watching';
}

function inRun(move: Move, { finding, fields }: Reconciled): Finding {
  // Under the lock, a repeat joins the timeline as its entry is saved.
  if (finding.kind === 'repeats') return { kind: 'unchanged' };
  const sent = move.state.name === 'unconfirmed' ? move.state.answer.operations : undefined;
  if (finding.kind !== 'half' || !sent) return finding;
  const remaining = operationKeysOf({ ...move, after: fields?.after ?? move.after, before: finding.partial });
  return among(sent, remaining).length === 0 ? { ...finding, kind: 'advanced' } : finding;
}

function differs(move: Move, fields: Partial<Move>): boolean {
  const { before, after, teams, teamRoles } = { ...move, ...fields };
  const isSame = sameAccess(before, move.before) && sameAccess(after, move.after);
  const hasSameTeams = isDeepStrictEqual(teams, move.teams) && sameList(teamRoles, move.teamRoles);
  return move.later.length > 0 || !isSame || !hasSameTeams;
}
