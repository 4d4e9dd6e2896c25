import { isAShift, patchedParts } from '../../access/update.js';
import { chunksOf } from '../../common/page.js';
import { instructionsFor, jsonPatchFor } from '../../launchdarkly/instructions.js';
import { TEAM_BATCH_SIZE, type TeamAction, teamPatchFor } from '../../launchdarkly/teamPatches.js';
import type { Change } from '../model/change.js';
import { idsOf, type Move, pendingMoves, remainderOf } from '../model/entry.js';
import { blockerOn, GIVES, TAKES, type TeamOperation, teamOperationsOf } from '../model/operations.js';
import { auditComment } from '../record/audit.js';
import type { Services } from '../services/Services.js';
import { teamRequests } from './send/teamRequests.js';
import { REQUEST_SIZE, Worklist } from './Worklist.js';

/** The request bodies that were sent, then those that would write the entries still pending. */
export async function patchesOf(services: Services, change: Change): Promise<unknown[]> {
  const { store, launchDarkly } = services;
  const patches = await store.history.sentBodies(change.seq);
  if (change.counts.pending === 0) return patches;

  const onTheWay = change.status === 'RUNNING' ? await store.batches.of(change.seq) : [];
  const sent = new Set(onTheWay.flatMap(({ state, memberIds }) => (state === 'sending' ? memberIds : [])));
  const moves = pendingMoves(await store.history.allEntries(change)).filter(
    (move) => !sent.has(move.memberId) && isAShift(move),
  );
  const worklist = await Worklist.of(change, moves, services);
  const pending = worklist.in(['waiting', 'postponed']);
  const comment = auditComment(change);
  const toTeams = (actions: readonly TeamAction[]): unknown[] => {
    const operationsOf = (move: Move): TeamOperation[] =>
      teamOperationsOf(remainderOf(move), actions).filter((operation) => !blockerOn(operation, move));
    const requests = teamRequests(pending, operationsOf, TEAM_BATCH_SIZE);
    return requests.map((request) => teamPatchFor(request, idsOf(request.moves), comment));
  };
  const patched = pending.filter((move) => patchedParts(remainderOf(move)).length > 0);
  const first = worklist.leadingBatch(patched);
  const batches = [first, patched.slice(first.length)].flatMap((some) => chunksOf(some, REQUEST_SIZE));
  const roleIds = new Map(change.roleIds);
  const toMembers = launchDarkly.writer.bulkAllowed
    ? batches.map((batch) => ({ comment, instructions: instructionsFor(batch.map(remainderOf)) }))
    : patched.map((move) => jsonPatchFor(remainderOf(move), roleIds, comment));
  return [...patches, ...toTeams(TAKES), ...toMembers, ...toTeams(GIVES)];
}
