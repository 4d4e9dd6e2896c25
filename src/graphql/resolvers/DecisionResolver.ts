import { Arg, Ctx, ID, Int, Mutation, Resolver } from 'type-graphql';
import type { Maybe } from '../../common/Problems.js';
import type { Context } from '../Context.js';
import { ChangePayload, payloadOf } from '../types/change.js';
import { WAIT_SECONDS } from '../types/changeInputs.js';
import { optional, required } from '../types/describe.js';

const CHANGE_ID = required("The change's ID.");
const COMMENT = optional('Kept with the review.');

/** Mutations on a change that is already on record. */
@Resolver()
export class DecisionResolver {
  @Mutation(
    () => ChangePayload,
    optional('Runs a PLANNED change on exactly the members that it lists, reading each again first.'),
  )
  async applyChange(
    @Ctx() { changes, viewer }: Context,
    @Arg('id', () => ID, CHANGE_ID) id: string,
    @Arg('waitSeconds', () => Int, WAIT_SECONDS) waitSeconds: number,
  ): Promise<ChangePayload> {
    return payloadOf(await changes.decisions.apply(viewer, id, waitSeconds));
  }

  @Mutation(
    () => ChangePayload,
    optional(
      'Drops a change that has not started, or stops a running one after its current batch. It undoes nothing.',
    ),
  )
  async cancelChange(
    @Ctx() { changes, viewer }: Context,
    @Arg('id', () => ID, CHANGE_ID) id: string,
  ): Promise<ChangePayload> {
    return payloadOf(await changes.decisions.cancel(viewer, id));
  }

  @Mutation(
    () => ChangePayload,
    optional('Runs a change that is AWAITING_APPROVAL. Not for whoever asked for it or applied it.'),
  )
  async approveChange(
    @Ctx() { changes, viewer }: Context,
    @Arg('id', () => ID, CHANGE_ID) id: string,
    @Arg('comment', () => String, COMMENT) comment: Maybe<string>,
    @Arg('waitSeconds', () => Int, WAIT_SECONDS) waitSeconds: number,
  ): Promise<ChangePayload> {
    return payloadOf(await changes.decisions.approve(viewer, id, comment, waitSeconds));
  }

  @Mutation(() => ChangePayload, optional('Turns down a change that is AWAITING_APPROVAL, for good.'))
  async rejectChange(
    @Ctx() { changes, viewer }: Context,
    @Arg('id', () => ID, CHANGE_ID) id: string,
    @Arg('comment', () => String, COMMENT) comment: Maybe<string>,
  ): Promise<ChangePayload> {
    return payloadOf(await changes.decisions.reject(viewer, id, comment));
  }
}
