import { Field, ID, Int, ObjectType } from 'type-graphql';
import type { ChangeResult } from '../../changes/model/change.js';
import { type Entry, explanationOf, hasFailures } from '../../changes/model/entry.js';
import { outcomeOf } from '../../changes/model/entryState.js';
import { AccessType, accessView } from './access.js';
import { ChangeStatusEnum, EntryOutcomeEnum, UserErrorCodeEnum, WarningCodeEnum } from './changeEnums.js';
import { optional, output, required } from './describe.js';
import { pageType } from './paging.js';
import { DateTime } from './scalars.js';

@ObjectType('ChangeCounts', output('How many entries have each outcome.'))
class ChangeCountsType {
  @Field(() => Int, required('The sum of the others.')) total!: number;
  @Field(() => Int, required('Members not written yet. In a plan, those who would change.')) pending!: number;
  @Field(() => Int, required('Members who were changed.')) updated!: number;
  @Field(() => Int, required('Members who already had the access.')) unchanged!: number;
  @Field(() => Int, required('Members left out on purpose.')) skipped!: number;
  @Field(() => Int, required('Members whom someone else changed in the meantime.')) conflict!: number;
  @Field(() => Int, required('Members who could not be changed.')) failed!: number;
  @Field(() => Int, required('Members whose write may have landed.')) unknown!: number;
}

@ObjectType('ChangeWarning', output('A side effect of a change. It stops nothing.'))
class ChangeWarningType {
  @Field(() => WarningCodeEnum, required('The kind of side effect.')) code!: string;
  @Field(() => String, required('The warning in plain words.')) message!: string;
  @Field(() => Int, required('How many members it concerns.')) memberCount!: number;
}

@ObjectType('ChangeEntry', output("One member's part in a change."))
export class ChangeEntryType {
  @Field(() => ID, optional("The member's ID. Null only for an email that matched nobody."))
  memberID!: string | null;

  @Field(() => String, optional("The member's email at the time of the change."))
  email!: string | null;

  @Field(() => AccessType, optional('Their access before the change. Null where it is not known.'))
  before!: AccessType | null;

  @Field(
    () => AccessType,
    optional('The access that the change gives them. The outcome says whether it did.'),
  )
  after!: AccessType | null;

  @Field(() => EntryOutcomeEnum, required('What became of them.'))
  outcome!: string;

  @Field(
    () => String,
    optional("Why they were not updated as planned, in LaunchDarkly's words where it refused."),
  )
  reason!: string | null;
}

export function entryView(entry: Entry): ChangeEntryType {
  return {
    memberID: entry.memberId,
    email: entry.email,
    before: entry.before && accessView(entry.before, entry.parts),
    after: entry.after && accessView(entry.after, entry.parts),
    outcome: outcomeOf(entry.state),
    reason: explanationOf(entry),
  };
}

@ObjectType('UserError', output('Something in the request that the caller can mend.'))
class UserErrorType {
  @Field(() => UserErrorCodeEnum, required('The kind of problem.')) code!: string;
  @Field(() => String, required('What is wrong, and what to do about it.')) message!: string;
  @Field(() => [String], required('The argument at fault, such as ["emails", "2"].'))
  path!: readonly string[];
}

@ObjectType('Review', output("A second person's decision on a change."))
class ReviewType {
  @Field(() => String, required('Who decided.')) reviewer!: string;
  @Field(() => Boolean, required('True if they approved the change, false if they rejected it.'))
  approved!: boolean;
  @Field(() => String, optional('What they said.')) comment!: string | null;
  @Field(() => DateTime, required('When they decided.')) at!: number;
}

@ObjectType('Change', output("One request to change members' access: its plan, and what came of it."))
export class ChangeType {
  @Field(() => ID, required("The change's ID. It is also in the comment in LaunchDarkly's audit log."))
  id!: string;

  @Field(() => String, required('The mutation that made it, such as replaceAllMembersRoles.'))
  kind!: string;

  @Field(() => ChangeStatusEnum, required('Where it stands.'))
  status!: string;

  @Field(() => String, required('Who asked for it. An API key is shown as key:<name>.'))
  actor!: string;

  @Field(() => String, optional('The comment that came with the request.'))
  comment!: string | null;

  @Field(() => DateTime, required('When it was planned.'))
  createdAt!: number;

  @Field(() => DateTime, optional('When it ended.'))
  finishedAt!: number | null;

  @Field(() => ChangeCountsType, required('How many members have each outcome so far.'))
  counts!: ChangeCountsType;

  @Field(() => [ChangeWarningType], required('Side effects to read before applying it.'))
  warnings!: readonly ChangeWarningType[];

  @Field(
    () => [UserErrorType],
    required('Why a guard rejected it, or is waiting for it to be confirmed. Otherwise empty.'),
  )
  refusal!: readonly UserErrorType[];

  @Field(
    () => DateTime,
    optional(
      'For temporary access, when it ends. With durationMinutes, null until the change starts to run.',
    ),
  )
  revertAt!: number | null;

  @Field(() => Int, optional('For temporary access that was asked for by its length, that length.'))
  durationMinutes!: number | null;

  @Field(() => String, optional('Who ran the plan with applyChange. Null if nobody has.'))
  appliedBy!: string | null;

  @Field(() => ReviewType, optional('The decision on a change that needed approval.'))
  review!: ReviewType | null;
}

export const ChangePage = pageType('ChangePage', 'changes', ChangeType);
export const ChangeEntryPage = pageType('ChangeEntryPage', 'entries', ChangeEntryType);

@ObjectType(output('The answer to every mutation.'))
export class ChangePayload {
  @Field(
    () => Boolean,
    required('True when there are no userErrors and no entry is FAILED, CONFLICT or UNKNOWN so far.'),
  )
  ok!: boolean;

  @Field(
    () => ChangeType,
    optional('Null when the input was invalid. A plan that a guard stopped is still returned.'),
  )
  change!: ChangeType | null;

  @Field(() => [UserErrorType], required('Every reason why nothing was written.'))
  userErrors!: readonly UserErrorType[];
}

export function payloadOf({ change, userErrors }: ChangeResult): ChangePayload {
  return {
    ok: userErrors.length === 0 && change !== null && !hasFailures(change.counts),
    change,
    userErrors,
  };
}
