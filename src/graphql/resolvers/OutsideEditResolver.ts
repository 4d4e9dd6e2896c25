import { GraphQLError } from 'graphql';
import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { readComment } from '../../changes/input/readOptions.js';
import type { Page } from '../../common/page.js';
import { type Maybe, unlessBlank } from '../../common/Problems.js';
import { acceptEdit } from '../../watch/acceptEdit.js';
import { revertEdit } from '../../watch/revertEdit.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import { ChangePayload, payloadOf } from '../types/change.js';
import { OptionsArgs } from '../types/changeInputs.js';
import { optional, required } from '../types/describe.js';
import { PageArgs, readWindow } from '../types/paging.js';
import { OutsideEditPage, OutsideEditType, outsideEditView } from '../types/watch.js';

const EDIT_ID = required("The outside edit's ID.");

@Resolver()
export class OutsideEditResolver {
  @Query(() => OutsideEditPage, required('What scans have found changed outside Rolecall, newest first.'))
  async outsideEdits(
    @Ctx() { watch }: Context,
    @Arg('memberID', () => ID, optional('Only the edits to this member.')) memberID: Maybe<string>,
    @Arg('openAlerts', () => Boolean, optional('Only the open alerts, or only the other edits.'))
    openAlerts: Maybe<boolean>,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<OutsideEditType>> {
    const window = await validated((problems) => readWindow(page, problems));
    const filter = { memberId: unlessBlank(memberID), openAlerts: openAlerts ?? undefined };
    const edits = await watch.services.store.edits.page(filter, window);
    return { ...edits, nodes: edits.nodes.map(outsideEditView) };
  }

  @Mutation(
    () => ChangePayload,
    optional(
      'Takes back an outside edit to a member, as an ordinary change. An undone lock-out is locked out again.',
    ),
  )
  async revertOutsideEdit(
    @Ctx() { watch, changes, viewer }: Context,
    @Arg('id', () => ID, EDIT_ID) id: string,
    @Args(() => OptionsArgs) { options }: OptionsArgs,
  ): Promise<ChangePayload> {
    return payloadOf(await revertEdit(watch.services, changes.submissions, viewer, id.trim(), options));
  }

  @Mutation(
    () => OutsideEditType,
    optional(
      'Closes an alert, on record, and lifts the lock-out that it undid. It needs APPROVE, and is not for a limited actor or a member who gained by the edit.',
    ),
  )
  async acceptOutsideEdit(
    @Ctx() { watch, viewer }: Context,
    @Arg('id', () => ID, EDIT_ID) id: string,
    @Arg('comment', () => String, optional('Kept with the alert.')) given: Maybe<string>,
  ): Promise<OutsideEditType> {
    const comment = await validated((problems) => readComment(given, ['comment'], problems));
    const result = await acceptEdit(watch.services, viewer, id.trim(), comment);
    if (result.kind === 'accepted') return outsideEditView(result.edit);
    const code = result.kind === 'forbidden' ? 'FORBIDDEN' : 'BAD_USER_INPUT';
    throw new GraphQLError(result.message, { extensions: { code } });
  }
}
