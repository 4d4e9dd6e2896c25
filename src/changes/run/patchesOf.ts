import { sameAccess } from '../../access/access.js';
import { instructionsFor, jsonPatchFor } from '../../launchdarkly/instructions.js';
import type { Change } from '../change.js';
import { pendingMoves, remainderOf } from '../entry.js';
import type { Services } from '../Services.js';
import { adminShiftIn } from './AdminFloor.js';
import { auditComment } from './auditComment.js';
import { BATCH_SIZE, leadingBatch, Worklist } from './Worklist.js';

/** The request bodies that were sent, then those that would write the entries still pending. */
export async function patchesOf(services: Services, change: Change): Promise<unknown[]> {
  const { store, launchDarkly } = services;
  const patches = await store.history.sentBodies(change.seq);
  if (change.counts.pending === 0) return patches;

  const onTheWay = change.status === 'RUNNING' ? await store.batches.of(change.seq) : [];
  const sent = new Set(onTheWay.flatMap(({ state, memberIds }) => (state === 'sending' ? memberIds : [])));
  const moves = pendingMoves(await store.history.allEntries(change)).filter(
    (move) => !sent.has(move.memberId) && !sameAccess(move.before, move.after),
  );
  const tasks = (await Worklist.of(moves, adminShiftIn(change, services))).in(['waiting', 'postponed']);
  const comment = auditComment(change);
  if (!launchDarkly.writer.bulkAllowed) {
    const roleIds = new Map(change.roleIds);
    return [...patches, ...tasks.map(({ move }) => jsonPatchFor(remainderOf(move), roleIds, comment))];
  }
  for (let start = 0; start < tasks.length;) {
    const batch = leadingBatch(tasks.slice(start, start + BATCH_SIZE));
    patches.push({ comment, instructions: instructionsFor(batch.map(({ move }) => remainderOf(move))) });
    start += batch.length;
  }
  return patches;
}
