import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Args, Ctx, FieldResolver, Info, Query, Resolver, Root } from 'type-graphql';
import type { CustomRole, Team } from '../../access/member.js';
import { type Page, pageOf } from '../../common/page.js';
import { type Maybe, unlessBlank } from '../../common/Problems.js';
import { visible } from '../../common/typedText.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import { expansionsOfPage } from '../selectedExpansions.js';
import { optional, required } from '../types/describe.js';
import type { MemberView } from '../types/member.js';
import { CustomRoleType, MemberPage, memberPageView, TeamPage, TeamType } from '../types/member.js';
import { PageArgs, readWindow } from '../types/paging.js';

@Resolver(() => TeamType)
export class TeamResolver {
  @Query(() => TeamType, optional('One team. Null when there is no such team.'))
  team(
    @Ctx() { launchDarkly }: Context,
    @Arg('key', () => String, required("The team's key, in any letter case.")) key: string,
  ): Promise<Team | undefined> {
    return launchDarkly.teams.find(visible(key));
  }

  @Query(() => TeamPage, required("The account's teams."))
  async teams(
    @Ctx() { launchDarkly }: Context,
    @Arg('query', () => String, optional("Part of a team's key or name, in any letter case."))
    query: Maybe<string>,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<Team>> {
    return launchDarkly.teams.page(
      unlessBlank(query),
      await validated((problems) => readWindow(page, problems)),
    );
  }

  @FieldResolver(() => String, optional('What the team is for.'))
  async description(@Root() team: Team, @Ctx() { loaders }: Context): Promise<string | null | undefined> {
    return team.description === undefined
      ? (await loaders.listedTeam.load(team.key))?.description
      : team.description;
  }

  @FieldResolver(
    () => Boolean,
    required(
      'Whether an identity provider owns its members, who can then only be moved there. False if teams cannot be read.',
    ),
  )
  async idpSynced(@Root() team: Team, @Ctx() { loaders }: Context): Promise<boolean> {
    return team.idpSynced ?? (await loaders.listedTeam.load(team.key))?.idpSynced ?? false;
  }

  @FieldResolver(() => [CustomRoleType], required('The roles that the team gives each of its members.'))
  async customRoles(@Root() team: Team, @Ctx() { loaders }: Context): Promise<CustomRole[]> {
    const keys = team.customRoleKeys ?? (await loaders.teamRoleKeys.load(team.key));
    return Promise.all(keys.map((key) => loaders.heldRole.load(key)));
  }

  @FieldResolver(() => MemberPage, required("The team's members, by name."))
  async members(
    @Root() team: Team,
    @Ctx() { loaders, changes }: Context,
    @Info() info: GraphQLResolveInfo,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<MemberView>> {
    const window = await validated((problems) => readWindow(page, problems));
    const readAt = changes.services.clock.now();
    return memberPageView(
      pageOf(await loaders.members(expansionsOfPage(info)).ofTeam.load(team.key), window),
      readAt,
    );
  }
}
