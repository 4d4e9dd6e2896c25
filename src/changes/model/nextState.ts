// An entry's life, as one pure function. The run does the I/O, and dispatches what happened.
import { type Access, sameAccess } from '../../access/access.js';
import { CUT_OFF_MS, READ_LAG_MS, REREAD_MS } from '../../launchdarkly/timing.js';
import type { EntryEvent, EntryState, LastWrite, RetryState } from './entryState.js';
import { REPEATING, retryOf, settled, waiting } from './entryState.js';
import { failed, type Verdict, VERDICTS } from './verdict.js';

const MAX_TRIES = 3;

type Unconfirmed = Extract<EntryState, { name: 'unconfirmed' }>;
type Readable = Extract<EntryState, { name: 'repeating' | 'waiting' | 'unconfirmed' | 'watching' }>;
type Read = Extract<EntryEvent, { type: 'read' }>;

/** An entry that `mustFinish` is postponed where another would fail, and is only over when a read shows it. */
export function nextState(state: EntryState, event: EntryEvent, mustFinish = false): EntryState {
  switch (event.type) {
    case 'sending':
      return state.name === 'waiting' ? { ...state, name: 'sent', sentAt: event.at } : state;
    case 'answered': {
      if (state.name !== 'sent') return state;
      const { at, answer } = event;
      const lastWrite = { landsBy: 0, partial: null, ...state.lastWrite, at };
      // What lands in parts is always read back.
      const isDone = answer.kind === 'confirmed' && !mustFinish && !lastWrite.partial && !answer.operations;
      if (isDone) return settled(VERDICTS.updated, lastWrite);
      // A request can be held up on its way, so its time to land is counted from when its reply was given up.
      const sentAt = answer.kind === 'lost' ? at : state.sentAt;
      return { ...state, name: 'unconfirmed', sentAt, answer, unreadable: null, lastWrite };
    }
    case 'returned':
      return state.name === 'sent' ? waiting(state.lastWrite, state.retry) : state;
    case 'refused': {
      if (state.name !== 'sent' && state.name !== 'waiting') return state;
      const retry = { ...state.retry, refusals: state.retry.refusals + 1 };
      // An end tries again with less to give back.
      return mustFinish && !event.isFinal && retry.refusals < MAX_TRIES
        ? waiting(state.lastWrite, retry)
        : conclude(failed(event.reason), state.lastWrite, mustFinish);
    }
    case 'operationRefused':
      return 'retry' in state
        ? retrying(state, { blockers: [...state.retry.blockers, event.blocker] })
        : state;
    case 'resumed':
      return state.name === 'postponed' ? waiting(state.lastWrite, { setback: state.reason }) : state;
    case 'isolated':
      return state.name === 'waiting' ? retrying(state, { alone: true }) : state;
    case 'unreadable':
      return state.name === 'unconfirmed' ? { ...state, unreadable: event.reason } : state;
    case 'delayed':
      if (state.name !== 'waiting' || state.retry.setback === event.reason) return state;
      return retrying(state, { setback: event.reason });
    case 'read': {
      if (state.name === 'settled' || state.name === 'sent' || state.name === 'postponed') return state;
      if (state.name !== 'unconfirmed' || isConclusive(state, event)) {
        return afterRead(state, event, mustFinish);
      }
      if (!isWorthRepeating(state, event)) return { ...state, unreadable: null };
      const landsBy = Math.max(state.lastWrite.landsBy, state.lastWrite.at);
      return afterRead({ ...state, lastWrite: { ...state.lastWrite, landsBy } }, event, mustFinish);
    }
    case 'stopped':
      if (state.name === 'settled' || state.name === 'watching' || state.name === 'postponed') return state;
      return state.name === 'unconfirmed' && !mustFinish
        ? { name: 'watching', verdict: event.verdict, lastWrite: withOpenWrite(state) }
        : conclude(event.verdict, withOpenWrite(state), mustFinish);
  }
}

function retrying(state: Extract<EntryState, { retry: RetryState }>, tried: Partial<RetryState>): EntryState {
  return { ...state, retry: { ...state.retry, ...tried } };
}

/** The rule for reads that lag: one that shows nothing of the write proves nothing. */
function isConclusive({ lastWrite, answer, retry }: Unconfirmed, { at, finding, mayRepeat }: Read): boolean {
  if (at >= lastWrite.at + READ_LAG_MS || finding.kind === 'gone' || finding.kind === 'advanced') return true;
  // What an earlier request did may be all that shows, and half of this one could undo it.
  if (finding.kind === 'applied') return lastWrite.landsBy === 0 || answer.kind === 'confirmed';
  // Part of a patch is reason to send the rest. It is none to give up, since it may be an earlier try's.
  const showsHalf = finding.kind === 'half' && isNewPartial(lastWrite, finding.partial);
  return showsHalf && mayRepeat === true && at >= lastWrite.at + REREAD_MS && retry.misses < MAX_TRIES - 1;
}

/** Where there is reason to doubt the write, sending it again is right either way, and quicker than to wait. */
function isWorthRepeating({ lastWrite, answer, retry }: Unconfirmed, read: Read): boolean {
  const { at, finding, mayRepeat } = read;
  if (!mayRepeat || at < lastWrite.at + REREAD_MS || finding.kind === 'applied') return false;
  if (answer.kind === 'lost') return true;
  const isDoubted =
    answer.kind === 'unclear' &&
    answer.refusal === undefined &&
    (answer.omitted === true || retry.misses > 0);
  return isDoubted && (finding.kind === 'toWrite' || finding.kind === 'half') && retry.misses < MAX_TRIES - 1;
}

function afterRead(state: Readable, { finding, at }: Read, mustFinish: boolean): EntryState {
  if (finding.kind === 'gone') return settled(VERDICTS.missing, state.lastWrite);
  if (finding.kind === 'applied') {
    // With two requests open, the read does not say which of them landed.
    const known = state.lastWrite?.landsBy || !finding.exact ? withOpenWrite(state) : state.lastWrite;
    return settled(VERDICTS.updated, known && { ...known, partial: null });
  }
  const known = withOpenWrite(state);
  const lastWrite = known && { ...known, partial: 'partial' in finding ? finding.partial : null };
  if (state.name === 'watching') {
    // Half a write is completed even now, since it may have unmasked an admin.
    if (finding.kind === 'half' && isNewPartial(state.lastWrite, finding.partial)) return waiting(lastWrite);
    if (at < state.lastWrite.at + READ_LAG_MS) return state;
    // "Their change was kept" is untrue once nothing is left of it.
    const isOverwritten = finding.kind === 'blocked' && finding.verdict.outcome === 'FAILED';
    const verdict = isOverwritten && state.verdict.outcome === 'CONFLICT' ? finding.verdict : state.verdict;
    return conclude(verdict, lastWrite, false, at);
  }
  const retry = retryOf(state);
  switch (finding.kind) {
    case 'unchanged':
      return settled(VERDICTS.unchanged, lastWrite);
    case 'repeats':
      return REPEATING;
    case 'blocked':
      return conclude(finding.verdict, lastWrite, mustFinish, at);
    case 'advanced':
      return waiting(lastWrite, { ...retry, misses: 0 });
    case 'toWrite':
    case 'half':
      return state.name === 'unconfirmed'
        ? afterMiss(state, lastWrite, mustFinish, at)
        : waiting(lastWrite, retry);
  }
}

function afterMiss(
  state: Unconfirmed,
  lastWrite: LastWrite | null,
  mustFinish: boolean,
  at: number,
): EntryState {
  const { answer, retry } = state;
  const misses = retry.misses + (answer.kind === 'lost' ? 0 : 1);
  const refusal = answer.kind === 'unclear' ? answer.refusal : undefined;
  const isHalf = Boolean(lastWrite?.partial);
  if (misses >= MAX_TRIES || (refusal !== undefined && !isHalf && !mustFinish)) {
    const reason = refusal ?? 'LaunchDarkly accepted the request, but did not change the member.';
    return conclude(failed(reason), lastWrite, mustFinish, at);
  }
  // One JSON patch sets every part at once, so it cannot land by halves.
  const alone = retry.alone || (isHalf && misses === MAX_TRIES - 1);
  return waiting(lastWrite, { ...retry, misses, alone });
}

/** Nothing more will be sent in this run. `at` is when the last read began, if one has just been made. */
function conclude(verdict: Verdict, lastWrite: LastWrite | null, mustFinish: boolean, at = 0): EntryState {
  if (mustFinish) return { name: 'postponed', reason: verdict.reason, lastWrite };
  if (lastWrite?.landsBy && at < lastWrite.landsBy + READ_LAG_MS) {
    return { name: 'watching', verdict, lastWrite };
  }
  // A member who was changed in part was not skipped.
  const outcome = verdict.outcome === 'SKIPPED' && lastWrite?.partial ? 'FAILED' : verdict.outcome;
  return settled({ ...verdict, outcome }, lastWrite && { ...lastWrite, landsBy: 0 });
}

function isNewPartial({ partial }: LastWrite, shown: Access): boolean {
  return !partial || !sameAccess(partial, shown);
}

function withOpenWrite<State extends EntryState>(state: State): State['lastWrite'] {
  return state.name === 'unconfirmed' && state.answer.kind === 'lost'
    ? { ...state.lastWrite, landsBy: state.sentAt + CUT_OFF_MS }
    : state.lastWrite;
}
