import { Arg, Args, Ctx, FieldResolver, Mutation, Query, Resolver, Root } from 'type-graphql';
import type { Member } from '../../access/member.js';
import type { Change } from '../../changes/model/change.js';
import type { Maybe } from '../../common/Problems.js';
import type { SheetReport } from '../../spreadsheet/Findings.js';
import { ATTACHMENTS, importPlanner } from '../../spreadsheet/importPlanner.js';
import { evidenceCsv } from '../../spreadsheet/review/evidenceCsv.js';
import type { Review } from '../../spreadsheet/review/Review.js';
import { reviewCsv } from '../../spreadsheet/review/reviewCsv.js';
import { scopeText } from '../../spreadsheet/review/scopeText.js';
import { changeCsv, membersCsv } from '../../spreadsheet/writeCsv.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import { ChangePayload, ChangeType } from '../types/change.js';
import { OptionsArgs } from '../types/changeInputs.js';
import { byDefault, optional, required } from '../types/describe.js';
import { MemberMatch } from '../types/match.js';
import { SheetReportType } from '../types/sheet.js';
import { readSearch } from './readSearch.js';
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
    @Ctx() context: Context,
    @Arg('match', () => MemberMatch, optional('Which members to list. Everyone if unset.'))
    match: Maybe<MemberMatch>,
    @Arg('exclude', () => MemberMatch, optional('Leave out the members who meet ANY of these conditions.'))
    exclude: Maybe<MemberMatch>,
  ): Promise<string> {
    const members = await matching(context, { match, exclude });
    return membersCsv(members, (await context.changes.services.store.timelines.timers({})).nodes);
  }

  @Query(
    () => String,
    required(
      'An access review as CSV, with one row for each member and grant. Reviewers fill in Decision (keep or revoke), Reviewer and Reason, and importMembersAccess reads it back.',
    ),
  )
  async accessReviewCsv(
    @Ctx() context: Context,
    @Arg('match', () => MemberMatch, optional('Which members to review. Everyone if unset.'))
    match: Maybe<MemberMatch>,
    @Arg('exclude', () => MemberMatch, optional('Leave out the members who meet ANY of these conditions.'))
    exclude: Maybe<MemberMatch>,
  ): Promise<string> {
    const { store, clock } = context.changes.services;
    const exportedAt = clock.now();
    const members = await matching(context, { match, exclude });
    const sources = { launchDarkly: context.launchDarkly, timelines: store.timelines };
    return reviewCsv(members, { scope: scopeText(match, exclude), exportedAt }, sources);
  }

  @Mutation(
    () => ChangePayload,
    optional(
      'Gives each member in a spreadsheet the access in their row. A blank cell leaves that part as it is, and "none" clears it. It also reads an access review, and carries out its revokes.',
    ),
  )
  importMembersAccess(
    @Ctx() context: Context,
    @Arg('text', () => String, optional('CSV as text. Give exactly one of text and base64.'))
    text: Maybe<string>,
    @Arg('base64', () => String, optional("A CSV or .xlsx file's bytes.")) base64: Maybe<string>,
    @Arg(
      'teams',
      () => Boolean,
      byDefault(false, "Also read the Teams column, as each member's whole list of teams."),
    )
    teams: boolean,
    @Args(() => OptionsArgs) args: OptionsArgs,
  ): Promise<ChangePayload> {
    return submit(context, args, importPlanner({ text, base64, teams }));
  }

  @FieldResolver(
    () => String,
    required('Every entry as CSV, as evidence for auditors. It begins with a byte-order mark, for Excel.'),
  )
  async csv(@Root() change: Change, @Ctx() context: Context): Promise<string> {
    context.chargeFor(change);
    return changeCsv(change, await context.history.allEntries(change));
  }

  @FieldResolver(
    () => SheetReportType,
    optional('For an import: which columns and rows of its file were read.'),
  )
  async sheet(@Root() change: Change, @Ctx() { history }: Context): Promise<SheetReport | undefined> {
    return isImport(change) ? history.attachment<SheetReport>(change, ATTACHMENTS.sheet) : undefined;
  }

  @FieldResolver(() => String, {
    name: 'accessReviewCsv',
    ...optional(
      'For the import of an access review, the evidence as CSV: every row with its reviewer, decision, reason and outcome, and what the export covered and when.',
    ),
  })
  async reviewEvidence(@Root() change: Change, @Ctx() context: Context): Promise<string | undefined> {
    if (!isImport(change)) return undefined;
    context.chargeFor(change);
    const review = await context.history.attachment<Review>(change, ATTACHMENTS.review);
    return review && evidenceCsv(change, review, context.history);
  }
}

function isImport({ kind }: Change): boolean {
  return kind === 'importMembersAccess';
}

async function matching(context: Context, input: Parameters<typeof readSearch>[0]): Promise<Member[]> {
  const { launchDarkly } = context;
  const search = await validated((problems) => readSearch(input, context, problems));
  return launchDarkly.members.matching(search.match, search.exclude, context.reading().list);
}
