import type { OptionsInput } from '../changes/input/readOptions.js';
import type { Caller, ChangeResult } from '../changes/model/change.js';
import type { Submissions } from '../changes/Submissions.js';
import type { Maybe } from '../common/Problems.js';
import { lockOutAgainPlanner } from './lockOutAgainPlanner.js';
import { revertEditPlanner } from './revertEditPlanner.js';
import type { WatchServices } from './WatchServices.js';

/** Submits the change, and ties it to the edit's alert, which closes whenever that change succeeds. */
export async function revertEdit(
  services: WatchServices,
  submissions: Submissions,
  caller: Caller,
  id: string,
  options: Maybe<OptionsInput>,
): Promise<ChangeResult> {
  const edit = await services.store.edits.find(id);
  const planner = (edit && (await lockOutAgainPlanner(services, edit))) ?? revertEditPlanner(services, id);
  const result = await submissions.submit(caller, planner, options);
  // After a revert that was asked to be temporary, the edit comes back.
  const isTemporary = Boolean(options?.revertAt ?? options?.durationMinutes);
  if (edit?.alert && result.change && !isTemporary) {
    await services.store.edits.noteRevert(id, result.change.id);
  }
  return result;
}
