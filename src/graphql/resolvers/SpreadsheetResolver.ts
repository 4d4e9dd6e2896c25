import { Arg, Args, Ctx, FieldResolver, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { Maybe } from '../../changes/input/Problems.js';
import { readSearch } from '../../changes/input/readMatch.js';
import { importPlanner } from '../../changes/plan/importPlanner.js';
import { changeCsv, membersCsv } from '../../spreadsheet/writeCsv.js';
import type { Change } from '../../changes/change.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import { ChangePayload, ChangeType } from '../types/change.js';
import { OptionsArgs } from '../types/changeInputs.js';
import { optional, required } from '../types/describe.js';
import { MemberMatch } from '../types/match.js';
import { submit } from './submit.js';

@Resolver(() => ChangeType)
export class SpreadsheetResolver {
  @Query(
    () => String,
    required(
      "Members' current access, as CSV that importMembersAccess reads back. It begins with a byte-order mark, for Excel.",
    ),
  )
  async membersCsv(
    @Ctx() { launchDarkly }: Context,
    @Arg('match', () => MemberMatch, optional('Which members to list. Everyone if unset.'))
    match: Maybe<MemberMatch>,
  ): Promise<string> {
    const search = await validated((problems) => readSearch(match ?? {}, launchDarkly, problems));
    return membersCsv(await launchDarkly.members.matching(search));
  }

  @Mutation(
    () => ChangePayload,
    optional(
      'Gives each member in a spreadsheet the access in their row. A blank cell leaves that part as it is, and "none" clears it.',
    ),
  )
  importMembersAccess(
    @Ctx() context: Context,
    @Arg('text', () => String, optional('CSV as text. Give exactly one of text and base64.'))
    text: Maybe<string>,
    @Arg('base64', () => String, optional("A CSV or .xlsx file's bytes.")) base64: Maybe<string>,
    @Args(() => OptionsArgs) args: OptionsArgs,
  ): Promise<ChangePayload> {
    return submit(context, args, importPlanner({ text, base64 }));
  }

  @FieldResolver(
    () => String,
    required('Every entry as CSV, as evidence for auditors. It begins with a byte-order mark, for Excel.'),
  )
  async csv(@Root() change: Change, @Ctx() { history }: Context): Promise<string> {
    return changeCsv(change, await history.allEntries(change));
  }
}
