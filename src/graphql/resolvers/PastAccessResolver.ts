import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { PARTS } from '../../access/access.js';
import { pageOf } from '../../common/page.js';
import { type Maybe, unlessBlank } from '../../common/Problems.js';
import { accessAt } from '../../watch/accessAt.js';
import { pastAccessCsv } from '../../watch/pastAccessCsv.js';
import { readPastQuestion } from '../../watch/readPastQuestion.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import { accessView } from '../types/access.js';
import { optional, required } from '../types/describe.js';
import { PageArgs, readWindow } from '../types/paging.js';
import { PastAccessPage } from '../types/pastAccess.js';
import { DateTime } from '../types/scalars.js';

@Resolver(() => PastAccessPage)
export class PastAccessResolver {
  @Query(
    () => PastAccessPage,
    optional(
      "Who had what at a past time, from scans and Rolecall's own writes. Null for a time before the first scan.",
    ),
  )
  async accessAt(
    @Ctx() { watch }: Context,
    @Arg('time', () => DateTime, required('When.')) time: number,
    @Arg('memberID', () => ID, optional('Only this member.')) memberID: Maybe<string>,
    @Arg(
      'effectiveRoles',
      () => [String],
      optional('Only those who had any of these roles in force. The owner counts as admin.'),
    )
    effectiveRoles: Maybe<string[]>,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<PastAccessPage | undefined> {
    const { window, question } = await validated(async (problems) => ({
      window: readWindow(page, problems),
      question: await readPastQuestion(watch.services, time, effectiveRoles, problems),
    }));
    const account = await accessAt(watch.services.store, { ...question, memberId: unlessBlank(memberID) });
    if (!account) return undefined;
    const { nodes, hasNextPage } = pageOf(account.members, window);
    return {
      ...account,
      account,
      hasNextPage,
      totalCount: account.members.length,
      nodes: nodes.map((each) => ({
        ...each,
        memberID: each.memberId,
        access: accessView(each.access, PARTS),
      })),
    };
  }

  @FieldResolver(
    () => String,
    required(
      'The members of all pages as CSV, as evidence for auditors. It begins with a byte-order mark, for Excel.',
    ),
  )
  csv(@Root() { account }: PastAccessPage): Promise<string> {
    return pastAccessCsv(account);
  }
}
