import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Args, Ctx, FieldResolver, ID, Info, Int, Query, Resolver, Root } from 'type-graphql';
import { shownTransitions } from '../../changes/impact/transitions.js';
import type { Change } from '../../changes/model/change.js';
import { isMove } from '../../changes/model/entry.js';
import { findEntries } from '../../changes/record/findEntries.js';
import { gistOf, summaryOf } from '../../changes/record/summary.js';
import { patchesOf } from '../../changes/run/patchesOf.js';
import { type Page, pageOf } from '../../common/page.js';
import { type Maybe, unlessBlank, unlessBlankTime } from '../../common/Problems.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import { expansionsOfMember } from '../selectedExpansions.js';
import { ChangeEntryPage, ChangeEntryType, ChangePage, ChangeType, entryView } from '../types/change.js';
import { ChangeMatch, EntryArgs } from '../types/changeInputs.js';
import { byDefault, optional, required } from '../types/describe.js';
import { MemberType, type MemberView, memberView } from '../types/member.js';
import { MAX_LIMIT, PageArgs, readWindow } from '../types/paging.js';
import { Json } from '../types/scalars.js';
import { TransitionType, transitionView } from '../types/transition.js';

const MOST_HELD = 10_000;

async function awaits({ viewer, changes }: Context, change: Change): Promise<boolean> {
  return viewer.permissions.has('APPROVE') && changes.decisions.awaits(viewer.actor, change);
}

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
    @Ctx() context: Context,
    @Arg('match', () => ChangeMatch, optional('Which changes to list.')) match: Maybe<ChangeMatch>,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<Change>> {
    const { window, ...period } = await validated((problems) => ({
      window: readWindow(page, problems),
      since: problems.time(unlessBlankTime(match?.since), ['match', 'since']),
      until: problems.time(unlessBlankTime(match?.until), ['match', 'until']),
    }));
    const names = { actor: unlessBlank(match?.actor), memberId: unlessBlank(match?.memberID) };
    const filter = {
      status: match?.status ?? undefined,
      unapplied: match?.unapplied ?? undefined,
      ...names,
      ...period,
    };
    const { history } = context;
    if (!match?.awaitsViewer) return history.changes(filter, window);
    // Held changes are few, and expire.
    const held = await history.changes(
      { ...filter, status: filter.status ?? 'AWAITING_APPROVAL' },
      { limit: MOST_HELD, offset: 0 },
    );
    const awaiting = await Promise.all(held.nodes.map((change) => awaits(context, change)));
    return pageOf(
      held.nodes.filter((_change, index) => awaiting[index]),
      window,
    );
  }

  @FieldResolver(() => ChangeEntryPage, required('Each member, with their access before and after.'))
  async entries(
    @Root() change: Change,
    @Ctx() { changes }: Context,
    @Args(() => EntryArgs) args: EntryArgs,
  ): Promise<Page<ChangeEntryType>> {
    const window = await validated((problems) => readWindow(args, problems));
    const search = {
      outcome: args.outcome ?? undefined,
      changing: args.changing ?? undefined,
      warning: args.warning ?? undefined,
      query: unlessBlank(args.query),
    };
    const page = await findEntries(changes.services, change, search, window);
    return { ...page, nodes: page.nodes.map(entryView) };
  }

  @FieldResolver(
    () => String,
    required('One line that says who gets what, such as "Add release-manager to 3 members for 4 hours".'),
  )
  async summary(@Root() change: Change, @Ctx() { history }: Context): Promise<string> {
    if (change.gist) return summaryOf(change);
    const entries = await history.entryPage(change, undefined, { limit: MAX_LIMIT, offset: 0 });
    return summaryOf({ ...change, gist: gistOf(change, entries.filter(isMove)) });
  }

  @FieldResolver(
    () => Boolean,
    required(
      'Whether it is held, and the caller may decide it: they had no hand in it, and neither gain nor lose by it.',
    ),
  )
  awaitsViewer(@Root() change: Change, @Ctx() context: Context): Promise<boolean> {
    return awaits(context, change);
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
  patches(@Root() change: Change, @Ctx() context: Context): Promise<unknown[]> {
    context.chargeFor(change);
    return patchesOf(context.changes.services, change);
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
    @Info() info: GraphQLResolveInfo,
  ): Promise<MemberView | undefined> {
    const member =
      memberID === null ? undefined : await loaders.members(expansionsOfMember(info)).byId.load(memberID);
    return member && memberView(member);
  }
}
