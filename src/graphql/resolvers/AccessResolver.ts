import { Arg, Args, Ctx, ID, Mutation, Resolver } from 'type-graphql';
import { extendPlanner } from '../../changes/intents/extendPlanner.js';
import { endPlanner } from '../../changes/intents/undo/endPlanner.js';
import { revertPlanner } from '../../changes/intents/undo/revertPlanner.js';
import { chosenPlanner } from '../../changes/plan/chosenPlanner.js';
import { perMemberPlanner } from '../../changes/plan/perMemberPlanner.js';
import type { Maybe } from '../../common/Problems.js';
import type { Context } from '../Context.js';
import { ChangePayload } from '../types/change.js';
import { ChosenMembersArgs, MemberAccessInput, OptionsArgs } from '../types/changeInputs.js';
import { optional, required } from '../types/describe.js';
import { submit } from './submit.js';

/** Changes that LaunchDarkly has no single instruction for. */
@Resolver()
export class AccessResolver {
  @Mutation(() => ChangePayload, optional('Gives members these custom roles, and keeps their others.'))
  addMembersCustomRoles(
    @Ctx() context: Context,
    @Arg('customRoles', () => [String], required('The roles to add, by key or ID.')) customRoles: string[],
    @Args(() => ChosenMembersArgs) args: ChosenMembersArgs,
  ): Promise<ChangePayload> {
    return submit(
      context,
      args,
      chosenPlanner('addMembersCustomRoles', args, { action: 'add', customRoles }),
    );
  }

  @Mutation(
    () => ChangePayload,
    optional('Takes these custom roles from members. Whoever is left with none has their base role again.'),
  )
  removeMembersCustomRoles(
    @Ctx() context: Context,
    @Arg('customRoles', () => [String], required('The roles to remove, by key or ID.')) customRoles: string[],
    @Args(() => ChosenMembersArgs) args: ChosenMembersArgs,
  ): Promise<ChangePayload> {
    return submit(
      context,
      args,
      chosenPlanner('removeMembersCustomRoles', args, { action: 'remove', customRoles }),
    );
  }

  @Mutation(() => ChangePayload, optional('Gives each listed member access of their own, as one change.'))
  setMembersAccess(
    @Ctx() context: Context,
    @Arg('members', () => [MemberAccessInput], required('The members, each with their new access.'))
    members: MemberAccessInput[],
    @Args(() => OptionsArgs) args: OptionsArgs,
  ): Promise<ChangePayload> {
    return submit(context, args, perMemberPlanner(members));
  }

  @Mutation(
    () => ChangePayload,
    optional(
      'Makes a new change that gives each updated member their earlier access back. A member edited since is left alone. For a temporary change, it ends that change now, but not its extensions: endTemporaryAccess does.',
    ),
  )
  revertChange(
    @Ctx() context: Context,
    @Arg('id', () => ID, required('The change to revert. It must have ended.')) id: string,
    @Arg(
      'memberIDs',
      () => [ID],
      optional("Only these of the change's members. The rest can be reverted later."),
    )
    memberIDs: Maybe<string[]>,
    @Args(() => OptionsArgs) args: OptionsArgs,
  ): Promise<ChangePayload> {
    return submit(context, args, revertPlanner(id, memberIDs));
  }

  @Mutation(
    () => ChangePayload,
    optional(
      'Ends temporary access now, in a change that is guarded like a revert. Give id, memberIDs or both.',
    ),
  )
  endTemporaryAccess(
    @Ctx() context: Context,
    @Arg(
      'id',
      () => ID,
      optional('A temporary change, or one of its extensions. It ends with all its extensions.'),
    )
    id: Maybe<string>,
    @Arg(
      'memberIDs',
      () => [ID],
      optional('Only for these members. Without id, all their temporary access ends.'),
    )
    memberIDs: Maybe<string[]>,
    @Args(() => OptionsArgs) args: OptionsArgs,
  ): Promise<ChangePayload> {
    return submit(context, args, endPlanner(id, memberIDs));
  }

  @Mutation(
    () => ChangePayload,
    optional(
      'Makes a new change that asks for the same as a temporary one, until the end that the options give. It is guarded like a new grant.',
    ),
  )
  extendChange(
    @Ctx() context: Context,
    @Arg('id', () => ID, required('The temporary change.')) id: string,
    @Arg('memberIDs', () => [ID], optional('Only for these. Otherwise for all whom it still holds.'))
    memberIDs: Maybe<string[]>,
    @Args(() => OptionsArgs) args: OptionsArgs,
  ): Promise<ChangePayload> {
    return submit(context, args, extendPlanner(id, memberIDs));
  }
}
