import assert from 'node:assert';
import { Arg, Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { sortMembers } from '../../access/matching.js';
import { type Page, pageOf } from '../../common/page.js';
import type { Maybe } from '../../common/Problems.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import type { Answered, Inquiry } from '../permissions/Inquiry.js';
import { optional, required } from '../types/describe.js';
import { MemberMatch } from '../types/match.js';
import { MemberType, type MemberView, memberView } from '../types/member.js';
import { AgedPageArgs, readMaxAge, readWindow } from '../types/paging.js';
import {
  AccessDecisionType,
  AccessReasonType,
  PermissionHolderPage,
  type PermissionHolderType,
  QuestionArgs,
} from '../types/permissions.js';
import { DateTime } from '../types/scalars.js';
import { readSearch } from './readSearch.js';

interface DecisionView extends AccessDecisionType, Answered {
  readonly inquiry: Inquiry;
}

@Resolver(() => MemberType)
export class PermissionResolver {
  @FieldResolver(
    () => AccessDecisionType,
    required("Whether they may do this, by Rolecall's model of LaunchDarkly's published rules."),
  )
  async can(
    @Root() member: MemberView,
    @Ctx() { loaders }: Context,
    @Args(() => QuestionArgs) question: QuestionArgs,
  ): Promise<AccessDecisionType> {
    const inquiry = await validated((problems) => loaders.inquiries.into(question, problems));
    assert(inquiry);
    return decisionView(inquiry, { member, decision: await inquiry.about(member) });
  }

  @Query(
    () => PermissionHolderPage,
    required(
      "Who may do this, by Rolecall's model of LaunchDarkly's published rules: those who are ALLOWED, then those who are UNCERTAIN, each by name.",
    ),
  )
  async whoCan(
    @Ctx() context: Context,
    @Args(() => QuestionArgs) question: QuestionArgs,
    @Arg('match', () => MemberMatch, optional('Ask only about the members who meet all of these conditions.'))
    match: Maybe<MemberMatch>,
    @Arg(
      'includeSelfGrants',
      () => Boolean,
      optional('Also list, last, those who are DENIED but could give themselves the right.'),
    )
    includeSelfGrants: Maybe<boolean>,
    @Args(() => AgedPageArgs) page: AgedPageArgs,
  ): Promise<Page<PermissionHolderType> & { readAt: number }> {
    const { launchDarkly, loaders } = context;
    const { inquiry, window, reading, search } = await validated(async (problems) => ({
      inquiry: loaders.inquiries.into(question, problems),
      window: readWindow(page, problems),
      reading: context.reading(readMaxAge(page, problems)),
      search: await readSearch({ match, exclude: null }, context, problems),
    }));
    assert(inquiry);
    // LaunchDarkly lists members by name, so only those who were named outright need sorting.
    const candidates = launchDarkly.members
      .matching(search.match, {}, reading.list)
      .then((members) => (search.match.members ? sortMembers(members, 'NAME_ASC') : members));
    const { ALLOWED, UNCERTAIN, DENIED } = await inquiry.byVerdict(candidates);
    const selfGranting = includeSelfGrants ? await loaders.inquiries.selfGranting(inquiry, DENIED) : [];
    const found = pageOf(ALLOWED.concat(UNCERTAIN, selfGranting), window);
    const nodes = found.nodes.map((answered) => ({
      member: memberView(answered.member),
      decision: decisionView(inquiry, answered),
    }));
    return { ...found, nodes, readAt: reading.readAt() };
  }
}

@Resolver(() => PermissionHolderPage)
export class PermissionHolderPageResolver {
  @FieldResolver(() => DateTime, required('When these members were read from LaunchDarkly.'))
  readAt(@Root() page: { readAt: number }): number {
    return page.readAt;
  }
}

@Resolver(() => AccessDecisionType)
export class AccessDecisionResolver {
  @FieldResolver(
    () => [AccessReasonType],
    required('What decided it or left it open, and how the member could give themselves the right.'),
  )
  async reasons(@Root() view: DecisionView, @Ctx() { loaders }: Context): Promise<AccessReasonType[]> {
    const reasons = await loaders.inquiries.reasonsFor(view.inquiry, view);
    return reasons.map(({ message, role, statement }) => ({
      message,
      role: role && { ...role, team: view.member.teams.find(({ key }) => key === role.team) ?? null },
      statement,
    }));
  }
}

function decisionView(inquiry: Inquiry, answered: Answered): DecisionView {
  return { ...answered, inquiry, verdict: answered.decision.verdict };
}
