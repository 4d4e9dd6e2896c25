import { Arg, Args, Ctx, FieldResolver, ID, Int, Query, Resolver, Root } from 'type-graphql';
import type { Page } from '../../common/page.js';
import { COUNTED_AS } from '../../changes/entry.js';
import { type Maybe, unlessBlank, unlessBlankTime } from '../../changes/input/Problems.js';
import { shownTransitions } from '../../changes/meaning/shownTransitions.js';
import { patchesOf } from '../../changes/run/patchesOf.js';
import type { Change } from '../../changes/change.js';
import type { Outcome } from '../../changes/entryState.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import { ChangeEntryPage, ChangeEntryType, ChangePage, ChangeType, entryView } from '../types/change.js';
import { EntryOutcomeEnum } from '../types/changeEnums.js';
import { ChangeMatch } from '../types/changeInputs.js';
import { byDefault, optional, required } from '../types/describe.js';
import { MemberType, type MemberView, memberView } from '../types/member.js';
import { PageArgs, readWindow } from '../types/paging.js';
import { Json } from '../types/scalars.js';
import { TransitionType, transitionView } from '../types/transition.js';

@Resolver(() => ChangeType)
export class HistoryResolver {
  @Query(() => ChangeType, optional('One change. Null when there is no such change.'))
  change(
    @Ctx() { loaders }: Context,
    @Arg('id', () => ID, required("The change's ID.")) id: string,
  ): Promise<Change | undefined> {
    return loaders.change.load(id.trim());
  }

  @Query(() => ChangePage, required('The history of changes, plans included, newest first.'))
  async changes(
    @Ctx() { history }: Context,
    @Arg('match', () => ChangeMatch, optional('Which changes to list.')) match: Maybe<ChangeMatch>,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<Change>> {
    const { window, ...period } = await validated((problems) => ({
      window: readWindow(page, problems),
      since: problems.time(unlessBlankTime(match?.since), ['match', 'since']),
      until: problems.time(unlessBlankTime(match?.until), ['match', 'until']),
    }));
    const names = { actor: unlessBlank(match?.actor), memberId: unlessBlank(match?.memberID) };
    return history.changes({ status: match?.status ?? undefined, ...names, ...period }, window);
  }

  @FieldResolver(() => ChangeEntryPage, required('Each member, with their access before and after.'))
  async entries(
    @Root() change: Change,
    @Ctx() { history }: Context,
    @Arg('outcome', () => EntryOutcomeEnum, optional('Only entries with this outcome.'))
    outcome: Maybe<Outcome>,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<ChangeEntryType>> {
    const window = await validated((problems) => readWindow(page, problems));
    const { counts } = change;
    const total = outcome ? counts[COUNTED_AS[outcome]] : counts.total;
    const entries = total > 0 ? await history.entryPage(change, outcome ?? undefined, window) : [];
    return {
      nodes: entries.map(entryView),
      hasNextPage: window.offset + window.limit < total,
      count: () => total,
    };
  }

  @FieldResolver(
    () => [TransitionType],
    required(
      'The members who change, grouped by their move, largest first. They stay as they were when it was planned or held.',
    ),
  )
  async transitions(
    @Root() change: Change,
    @Ctx() { changes }: Context,
    @Arg('limit', () => Int, byDefault(50, 'How many to give, up to 1,000.')) limit: number,
  ): Promise<TransitionType[]> {
    await validated((problems) => problems.integer(limit, ['limit'], 0));
    return (await shownTransitions(changes.services, change, limit)).map(transitionView);
  }

  @FieldResolver(
    () => [Json],
    required(
      'The exact request bodies that were sent to LaunchDarkly, then those that would write what is pending.',
    ),
  )
  patches(@Root() change: Change, @Ctx() { changes }: Context): Promise<unknown[]> {
    return patchesOf(changes.services, change);
  }

  @FieldResolver(
    () => Boolean,
    required(
      'Whether applying this plan would hold it for a second person. False once it has started or ended.',
    ),
  )
  needsApproval(@Root() change: Change, @Ctx() { changes }: Context): Promise<boolean> {
    return changes.decisions.needsApproval(change);
  }

  @FieldResolver(() => ChangeType, optional('The change that this one reverts.'))
  async revertOf(@Root() { revertOf }: Change, @Ctx() { loaders }: Context): Promise<Change | undefined> {
    return revertOf === null ? undefined : loaders.change.load(revertOf);
  }

  @FieldResolver(
    () => [ChangeType],
    required('The changes that revert this one, plans included, oldest first.'),
  )
  reverts(@Root() { id }: Change, @Ctx() { loaders }: Context): Promise<Change[]> {
    return loaders.reverts.load(id);
  }
}

@Resolver(() => ChangeEntryType)
export class ChangeEntryResolver {
  @FieldResolver(
    () => MemberType,
    optional('The member as they are now. Null if they have left the account.'),
  )
  async member(
    @Root() { memberID }: ChangeEntryType,
    @Ctx() { loaders }: Context,
  ): Promise<MemberView | undefined> {
    const member = memberID === null ? undefined : await loaders.memberById.load(memberID);
    return member && memberView(member);
  }
}
