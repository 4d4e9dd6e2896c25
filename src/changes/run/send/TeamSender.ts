import { pause } from '../../../common/Clock.js';
import { quoted } from '../../../common/wording.js';
import type { SemanticPatch } from '../../../launchdarkly/instructions.js';
import { type TeamAction, teamPatchFor } from '../../../launchdarkly/teamPatches.js';
import { REREAD_MS } from '../../../launchdarkly/timing.js';
import { type UpstreamError, upstreamError } from '../../../launchdarkly/UpstreamError.js';
import type { Lock } from '../../model/ChangeStore.js';
import { idsOf, isSettled, type Move } from '../../model/entry.js';
import type { Answer } from '../../model/entryState.js';
import type { TeamOperation } from '../../model/operations.js';
import { auditComment } from '../../record/audit.js';
import { movesIn } from '../RunJournal.js';
import { Sender } from './Sender.js';
import { type TeamRequest, teamRequests } from './teamRequests.js';

/** The write lock is held for a whole batch. */
const REQUESTS_PER_BATCH = 10;
/** A team's roles are read again between batches. */
const REQUESTS_PER_OPERATION = 2;

const LEFT_UNDONE: Record<TeamAction, (team: string) => string> = {
  leave: (team) =>
    `The member is still in the team ${team}. Remove them in LaunchDarkly, or in the identity provider if one owns it.`,
  revoke: (team) => `The member still maintains the team ${team}. Remove that in LaunchDarkly.`,
  join: (team) => `The member was not added to the team ${team}.`,
  grant: (team) => `The member was not made a maintainer of the team ${team}.`,
};

type Picked = TeamRequest & { readonly body: SemanticPatch };

/** Sends patches to teams. Their replies say nothing of any member, so every one is read back. */
export class TeamSender extends Sender {
  /** By operation: the members whom a request that LaunchDarkly called invalid has listed. */
  readonly #suspects = new Map<string, Set<Move>>();
  /** By operation: the members whose request was lost, and for whom none has been refused since. */
  readonly #lost = new Map<string, Set<Move>>();
  readonly #failing = new Set<string>();

  /** The next batch. Operations whose replies were lost come last, so that one team cannot hold up the others. */
  pick(): Picked[] {
    const { journal, worklist } = this.run;
    const comment = auditComment(journal.change);
    return teamRequests(worklist.ready(), this.#operationsOf, this.halving.size)
      .filter(({ key }, index, all) => all[index - REQUESTS_PER_OPERATION]?.key !== key)
      .toSorted((a, b) => Number(this.#failing.has(a.key)) - Number(this.#failing.has(b.key)))
      .slice(0, REQUESTS_PER_BATCH)
      .map((request) => ({ ...request, body: teamPatchFor(request, idsOf(request.moves), comment) }));
  }

  /** Whether the reads since `pick` have left every request as it was. */
  stillWants(requests: readonly TeamRequest[]): boolean {
    return requests.every(({ key, moves }) => moves.every(this.#needs(key)));
  }

  async send(requests: readonly Picked[], lock: Lock): Promise<void> {
    const { launchDarkly, clock, stopping, journal } = this.run;
    await journal.beginBatch(requests, lock);
    const answers = new Map<Move, Answer>();
    const note = (moves: readonly Move[], key: string, kind?: Answer['kind']): void => {
      for (const move of moves) {
        const { operations = [], kind: earlier = 'confirmed' } = answers.get(move) ?? {};
        answers.set(move, { kind: kind ?? earlier, operations: [...operations, key] });
      }
    };
    const sent: unknown[] = [];
    const suspected = this.#suspects.size;
    let trouble: UpstreamError | undefined;
    for (const request of requests) {
      const { key, team, moves, body } = request;
      if (trouble || (sent.length > 0 && launchDarkly.writer.delay('team') > 0)) break;
      lock.assertHeld();
      sent.push(body);
      const error = await launchDarkly.writer.patchTeam(team, body).then(() => undefined, upstreamError);
      if (!error) {
        note(moves, key);
        this.halving.accepted();
        this.halving.given(key);
      } else if (error.isInvalidRequest || error.facts.status === 403 || error.facts.status === 404) {
        // Their lost write may have landed and be the cause, which only a read past the lag can tell.
        const lost = error.isInvalidRequest ? moves.filter((move) => this.#lost.get(key)?.delete(move)) : [];
        note(lost, key, 'unclear');
        this.#refused(request, error);
      } else {
        trouble = error;
        this.#failing.add(key);
        if (!error.facts.mayHaveLanded) continue;
        note(moves, key, 'lost');
        this.#lost.set(key, new Set([...(this.#lost.get(key) ?? []), ...moves]));
      }
    }

    const batch = movesIn(requests);
    for (const [move, answer] of answers) journal.answer([move], answer);
    journal.dispatch(batch, { type: 'returned' });
    journal.batchEnded(answers.size > 0 ? 'answered' : 'refused', sent);
    // A team may refuse a member who is already as asked, which a read that lags would not show.
    if (this.#suspects.size > suspected) await pause(clock, REREAD_MS, stopping);
    await this.verifier.readBack(batch);
    if (trouble && !batch.every(isSettled)) throw trouble;
  }

  #operationsOf = (move: Move): readonly TeamOperation[] => {
    const phase = this.run.worklist.phaseOf(move);
    return phase.kind === 'teams' ? phase.operations : [];
  };

  #needs(key: string): (move: Move) => boolean {
    return (move) => this.#operationsOf(move).some((operation) => operation.key === key);
  }

  /** One member can spoil a request. They are read again first, and then found by halving. */
  #refused({ key, action, team, moves }: TeamRequest, error: UpstreamError): void {
    const { journal, worklist } = this.run;
    const { said, status } = error.facts;
    this.verifier.readAgain(moves);
    if (error.isInvalidRequest) {
      const suspects = this.#suspects.get(key) ?? new Set();
      this.#suspects.set(key, new Set([...suspects, ...moves]));
      if (!moves.every((move) => suspects.has(move)) || this.halving.halves(moves.length)) return;
    }
    const isHopeless = !error.isInvalidRequest || this.halving.strikesOut(key);
    const others = isHopeless ? worklist.open().filter(this.#needs(key)) : [];
    const reason = `${LEFT_UNDONE[action](quoted(team))} ${said ? `LaunchDarkly said: ${said}` : error.message}`;
    const blocker = { operation: key, reason, isFinal: status !== 403 };
    journal.dispatch(new Set([...moves, ...others]), { type: 'operationRefused', blocker });
  }
}
