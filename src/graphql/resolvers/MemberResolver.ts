import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Args, Ctx, FieldResolver, ID, Info, Query, Resolver, Root } from 'type-graphql';
import { effectiveRoles } from '../../access/effectiveRoles.js';
import { maintainedTeams } from '../../access/grants.js';
import type { MemberOrder } from '../../access/matching.js';
import type { Team } from '../../access/member.js';
import { ambiguousEmail } from '../../changes/input/Lookup.js';
import type { Page } from '../../common/page.js';
import type { Maybe } from '../../common/Problems.js';
import { addressIn, visible } from '../../common/typedText.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import { expansionsOfMember, expansionsOfPage } from '../selectedExpansions.js';
import { optional, required } from '../types/describe.js';
import { MemberMatch, MemberSort } from '../types/match.js';
import {
  MemberPage,
  memberPageView,
  MemberType,
  type MemberView,
  memberView,
  RoleGrantType,
  TeamType,
} from '../types/member.js';
import { AgedPageArgs, readMaxAge, readWindow } from '../types/paging.js';
import { DateTime } from '../types/scalars.js';
import { readSearch } from './readSearch.js';

@Resolver(() => MemberType)
export class MemberResolver {
  @Query(
    () => MemberType,
    optional('One member, by exactly one of id and email. Null when there is no such member.'),
  )
  async member(
    @Ctx() { loaders }: Context,
    @Info() info: GraphQLResolveInfo,
    @Arg('id', () => ID, optional("The member's ID.")) givenId: Maybe<string>,
    @Arg('email', () => String, optional("The member's email, in any letter case."))
    givenEmail: Maybe<string>,
  ): Promise<MemberView | undefined> {
    const [id, email] = [visible(givenId ?? ''), addressIn(givenEmail ?? '')];
    await validated((problems) => {
      if (!id === !email) problems.invalid(['id'], 'Give exactly one of id and email.');
    });
    const member = await validated(async (problems) => {
      const { byId, byEmail } = loaders.members(expansionsOfMember(info));
      if (!email) return byId.load(id);
      const namesakes = await byEmail.load(email);
      if (namesakes.length > 1) problems.invalid(['email'], ambiguousEmail(email, namesakes));
      return namesakes[0];
    });
    return member && memberView(member);
  }

  @Query(
    () => MemberPage,
    required("The account's members, read from LaunchDarkly now unless maxAgeSeconds allows an older read."),
  )
  async members(
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
    @Arg('match', () => MemberMatch, optional('All must hold. Blank strings and empty lists count as unset.'))
    match: Maybe<MemberMatch>,
    @Arg('exclude', () => MemberMatch, optional('Leave out the members who meet ANY of these conditions.'))
    exclude: Maybe<MemberMatch>,
    @Arg('sort', () => MemberSort, optional('The order. By name if unset.')) sort: Maybe<MemberOrder>,
    @Args(() => AgedPageArgs) page: AgedPageArgs,
  ): Promise<Page<MemberView>> {
    const { launchDarkly } = context;
    const expansions = expansionsOfPage(info);
    const { window, reading, search } = await validated(async (problems) => ({
      window: readWindow(page, problems),
      reading: context.reading(readMaxAge(page, problems)),
      search: await readSearch({ match, exclude }, context, problems, expansions),
    }));
    const found = await launchDarkly.members
      .expanding(expansions)
      .page(search.match, sort ?? 'NAME_ASC', window, search.exclude, reading.list);
    return context.untilAnswered(memberPageView(found, reading.readAt()));
  }

  @FieldResolver(
    () => [RoleGrantType],
    required(
      "What is really in force: their custom roles if they have any, else their base role, plus their teams' roles.",
    ),
  )
  effectiveRoles(@Root() member: MemberView): RoleGrantType[] {
    return effectiveRoles(member);
  }

  @FieldResolver(
    () => [TeamType],
    required('The teams that they have rights over, sorted by key. A maintainer can join the team at will.'),
  )
  maintains(@Root() { grants }: MemberView, @Ctx() { loaders }: Context): Promise<Team[]> {
    return Promise.all(
      maintainedTeams(grants).map(async (key) => (await loaders.listedTeam.load(key)) ?? { key, name: key }),
    );
  }
}

@Resolver(() => MemberPage)
export class MemberPageResolver {
  @FieldResolver(() => DateTime, required('When these members were read from LaunchDarkly.'))
  readAt(@Root() page: { readAt: number }): number {
    return page.readAt;
  }
}
