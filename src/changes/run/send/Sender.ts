import type { UpstreamError } from '../../../launchdarkly/UpstreamError.js';
import type { Move } from '../../model/entry.js';
import type { Run } from '../Run.js';
import type { Verifier } from '../Verifier.js';
import { targetOf } from '../Worklist.js';
import type { Halving } from './Halving.js';

/** What the ways of sending a batch share. */
export abstract class Sender {
  constructor(
    protected readonly run: Run,
    protected readonly verifier: Verifier,
    protected readonly halving: Halving,
  ) {}

  /** For a request that got an error, or no answer. */
  protected unanswered(moves: readonly Move[], error: UpstreamError): void {
    if (error.facts.mayHaveLanded) this.run.journal.answer(moves, { kind: 'lost' });
    else this.run.journal.dispatch(moves, { type: 'returned' });
  }

  /** Fails a member whose patch was refused alone, and stops asking when it is the target that LaunchDarkly refuses. */
  protected refuse(move: Move, error: UpstreamError): void {
    const { journal, worklist } = this.run;
    const target = targetOf(move);
    const reason = error.facts.said ?? error.message;
    const others = this.halving.strikesOut(target) ? worklist.ready() : [];
    const moves = [...new Set([move, ...others.filter((other) => targetOf(other) === target)])];
    for (const each of moves) {
      const fallback = journal.rules.whenRefused(each, reason);
      if (fallback) journal.revise(each, fallback);
      else journal.dispatch([each], { type: 'refused', reason });
    }
    // An end is tried again, and works out anew what it can give back.
    this.verifier.readAgain(moves);
  }
}
