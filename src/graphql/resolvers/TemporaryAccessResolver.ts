import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Args, Ctx, FieldResolver, ID, Info, Query, Resolver, Root } from 'type-graphql';
import type { Change } from '../../changes/model/change.js';
import type { Page } from '../../common/page.js';
import { type Maybe, unlessBlank } from '../../common/Problems.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import { expansionsOfMember } from '../selectedExpansions.js';
import { ChangeType } from '../types/change.js';
import { optional, required } from '../types/describe.js';
import { MemberType, type MemberView, memberView } from '../types/member.js';
import { PageArgs, readWindow } from '../types/paging.js';
import { TemporaryAccessPage, TemporaryAccessType, timerView } from '../types/temporaryAccess.js';

@Resolver(() => TemporaryAccessType)
export class TemporaryAccessResolver {
  @Query(() => TemporaryAccessPage, required('All temporary access that has yet to end, soonest first.'))
  async temporaryAccess(
    @Ctx() { changes }: Context,
    @Arg('memberID', () => ID, optional("Only this member's.")) memberID: Maybe<string>,
    @Arg('overdue', () => Boolean, optional('Only what is overdue, or only what is not.'))
    overdue: Maybe<boolean>,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<TemporaryAccessType>> {
    const window = await validated((problems) => readWindow(page, problems));
    const { store, clock } = changes.services;
    const [id, now] = [unlessBlank(memberID), clock.now()];
    const filter = {
      memberIds: id === undefined ? undefined : [id],
      endsBy: overdue === true ? now : undefined,
      endsAfter: overdue === false ? now : undefined,
    };
    const timers = await store.timelines.timers(filter, window);
    return { ...timers, nodes: timers.nodes.map((timer) => timerView(timer, now)) };
  }

  @FieldResolver(
    () => MemberType,
    optional('The member as they are now. Null if they have left the account.'),
  )
  async member(
    @Root() { memberID }: TemporaryAccessType,
    @Ctx() { loaders }: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<MemberView | undefined> {
    const member = await loaders.members(expansionsOfMember(info)).byId.load(memberID);
    return member && memberView(member);
  }

  @FieldResolver(() => ChangeType, required('The temporary change.'))
  change(
    @Root() { changeId }: TemporaryAccessType,
    @Ctx() { loaders }: Context,
  ): Promise<Change | undefined> {
    return loaders.change.load(changeId);
  }
}

@Resolver(() => MemberType)
export class MemberTimersResolver {
  @FieldResolver(
    () => [TemporaryAccessType],
    required('The temporary changes to them that have yet to end, soonest first.'),
  )
  async temporaryAccess(
    @Root() { id }: MemberView,
    @Ctx() { loaders, changes }: Context,
  ): Promise<TemporaryAccessType[]> {
    return (await loaders.timers.load(id)).map((timer) => timerView(timer, changes.services.clock.now()));
  }
}
