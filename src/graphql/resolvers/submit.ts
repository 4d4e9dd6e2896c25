import type { Planner } from '../../changes/plan/Planner.js';
import type { Context } from '../Context.js';
import { type ChangePayload, payloadOf } from '../types/change.js';
import type { OptionsArgs } from '../types/changeInputs.js';

export async function submit(
  { changes, viewer }: Context,
  { options }: OptionsArgs,
  planner: Planner,
): Promise<ChangePayload> {
  return payloadOf(await changes.submissions.submit(viewer, planner, options));
}
