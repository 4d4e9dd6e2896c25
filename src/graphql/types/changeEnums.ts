import type { Status, WarningCode } from '../../changes/model/change.js';
import type { Outcome } from '../../changes/model/verdict.js';
import type { UserErrorCode } from '../../common/Problems.js';
import { describedEnum } from './describe.js';

export const ChangeStatusEnum = describedEnum<Status>('ChangeStatus', 'Where a change stands.', {
  PLANNED: 'Nothing has been written. applyChange runs it.',
  AWAITING_APPROVAL: 'Nothing has been written. It waits for a second person.',
  RUNNING: 'It is being written.',
  SUCCEEDED: 'It has ended, and no entry is FAILED, CONFLICT or UNKNOWN.',
  PARTIAL:
    'It has ended. Some members were, or may have been, updated and others not, or an expiry could not give everything back.',
  FAILED: 'It has ended with failures or conflicts, and no entry is UPDATED.',
  REJECTED: 'A guard or a reviewer stopped it before any write.',
  CANCELLED: 'It was stopped. Members who had been updated by then stay updated.',
  EXPIRED: 'It was not run in time, and no longer can be.',
});

export const EntryOutcomeEnum = describedEnum<Outcome>('EntryOutcome', 'What became of one member.', {
  PENDING: 'Not written yet.',
  UPDATED: 'LaunchDarkly confirmed the write, or a read showed it.',
  UNCHANGED: 'The member already had this access.',
  SKIPPED:
    'Left out on purpose: a protected or locked-out member whom a filter reached, a missing member, one who would gain under onlyReduce, or a cancel.',
  CONFLICT: 'Someone else changed the member or locked them out in the meantime, and that was kept.',
  FAILED: 'LaunchDarkly refused or stayed out of reach, or a protected member was named outright.',
  UNKNOWN: 'The write may have landed, or may yet. It is settled once a read can tell.',
});

export const WarningCodeEnum = describedEnum<WarningCode>(
  'WarningCode',
  'A side effect that is easy to miss.',
  {
    CUSTOM_ROLES_REMOVED: "Setting a base role removes these members' custom roles.",
    ADMIN_GRANTED:
      'These members gain admin access, by role, by team or by losing the custom roles that masked it.',
    BASE_ROLE_MASKED:
      "These members' custom roles take the place of a base role that was in force, or is being set.",
    TEAM_ACCESS_REMAINS:
      'These members are set to NO_ACCESS, but stay in a team, or leave a team that they still maintain. lockOutMembers takes all teams that no identity provider owns.',
    SERVICE_TOKENS_REMAIN:
      'These members made service tokens, which keep working after a lock-out. The message names them.',
    TOKEN_EXPIRES:
      "Rolecall's LaunchDarkly token expires before this temporary access ends. Without a new one, nothing can end it.",
    EXPIRY_PENDING:
      'An earlier, temporary change to these members has yet to end. The message says what they will have then.',
    TEMPORARY_ACCESS_EXTENDED:
      'These members keep access that a timer would have taken away, for longer or for good.',
    NEW_MEMBERS_INCLUDED:
      'An inactivity filter reaches these members, who joined after its cut-off. createdBefore spares them.',
    SOME_MEMBERS_GAIN: 'The change takes permissions from some members, but gives these members more.',
    MEMBERS_SKIPPED: 'The request reached these members and leaves them alone. The message says why.',
    LOCK_OUT_LIFTED: 'These members are locked out, and this lets them back in.',
    SELF_GRANT: 'The change gives more to someone who asked for it or applied it.',
    IDENTITY_PROVIDER_MAY_UNDO:
      'These members lose access, and there is a sign that SAML or SCIM sets roles, which may give it back.',
    UNPLANNED_MEMBERS: 'LaunchDarkly changed members whom the plan did not list.',
    BASE_ROLE_REMOVED:
      "A spreadsheet takes these members' last custom role, which masked a base role that may give more. They get NO_ACCESS instead.",
    CELLS_IGNORED:
      'The sheet says something that was not acted on. The message names the columns and the first rows.',
  },
);

export const UserErrorCodeEnum = describedEnum<UserErrorCode>('UserErrorCode', 'Why a request was refused.', {
  INVALID_INPUT: 'An argument is blank, out of range or at odds with another.',
  MEMBER_NOT_FOUND: 'No member has this ID or email.',
  CUSTOM_ROLE_NOT_FOUND: 'No custom role has this key or ID.',
  TEAM_NOT_FOUND: 'No team has this key.',
  CHANGE_NOT_FOUND: 'No change has this ID.',
  INVALID_STATE: "The change's status does not allow this.",
  COUNT_MISMATCH: 'The number of members who would change is not expectedCount.',
  CONFIRMATION_REQUIRED: 'A filter reaches many members. Apply the returned plan, or send expectedCount.',
  TOO_FEW_ADMINS: 'Too few members would be left with admin access.',
  PLAN_EXPIRED: 'The plan is too old to run, or a role that it gives allows more than it showed.',
  IDEMPOTENCY_KEY_REUSED: 'The key was already used for a different request.',
  LIMIT_EXCEEDED: 'The request is larger than the server accepts.',
  NOT_ALLOWED: 'The policy does not let this actor do this.',
});
