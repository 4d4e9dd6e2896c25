import { MAYBE, NO, YES, type Truth } from './truth.js';

export const FLAG = 'proj:env:flag';

const PROJECT_WIDE = new Set(
  words(`createFlag deleteFlag updateName updateDescription updateTags updateTemporary updateMaintainer
    updateFlagVariations updateFlagCustomProperties updateIncludeInSnippet updateReleasePhaseStatus`),
);
const PROBABLY_PROJECT_WIDE = new Set(
  words('updateGlobalArchived cloneFlag updateDeprecated updateClientSideFlagAvailability'),
);

/** Whether the action must be allowed in every environment of the project. */
export function isProjectWide(kind: string, action: string): Truth {
  if (kind !== FLAG) return NO;
  return PROJECT_WIDE.has(action) ? YES : PROBABLY_PROJECT_WIDE.has(action) ? MAYBE : NO;
}

export interface KnownAction {
  readonly kind: string;
  readonly action: string;
}

export const HANDING_OUT: readonly KnownAction[] = [
  ...on('acct', 'updateAccountOwner'),
  ...on('member', 'updateRole updateCustomRole createMember updateMemberRoleAttributes'),
  ...on('role', 'updatePolicy updateBasePermissions updateMembers createRole'),
  ...on(
    'team',
    'updateTeamCustomRoles updateTeamMembers updateTeamRoleAttributes updateTeamPermissionGrants',
  ),
];

/** Actions to give as examples, the most powerful first. Policies may name others. */
export const BY_POWER: readonly KnownAction[] = [
  ...HANDING_OUT,
  ...on('member', 'deleteMember'),
  ...on('acct', 'updateRequireMfa updatePaymentCard'),
  ...on('proj', 'deleteProject'),
  ...on('proj:env', 'deleteEnvironment'),
  ...on(FLAG, 'bypassRequiredApproval updateOn deleteFlag updateRules updateTargets updateFallthrough'),
  ...on('proj:env', 'updateApiKey viewSdkKey createEnvironment'),
  ...on(FLAG, 'createFlag updateFlagVariations reviewApprovalRequest'),
  ...on('proj:env:segment', 'deleteSegment updateRules createSegment'),
  ...on('role', 'deleteRole'),
  ...on('team', 'deleteTeam createTeam'),
  ...on('service-token', 'createAccessToken'),
  ...on('member:token', 'createAccessToken'),
  ...on('proj', 'createProject updateProjectName'),
  ...on('proj:env:experiment', 'createExperiment'),
  ...on('proj:metric', 'deleteMetric createMetric'),
  ...on('webhook', 'createWebhook'),
  ...on('integration', 'createIntegration'),
  ...on('code-reference-repository', 'createCodeRefsRepository'),
  ...on('template', 'deleteTemplate'),
  ...on(FLAG, 'updateName updateTags'),
  ...on('proj', 'viewProject'),
  ...on('team', 'viewTeam'),
  ...on('template', 'viewTemplate'),
];

/** For telling a slip of the hand. Policies and questions may name others. */
export const KNOWN_ACTIONS: readonly string[] = [
  ...new Set([
    ...BY_POWER.map(({ action }) => action),
    ...PROJECT_WIDE,
    ...PROBABLY_PROJECT_WIDE,
    ...words(`updateOffVariation updatePrerequisites updateScheduledChanges updateExpiringTargets updateIncluded
      updateExcluded createApprovalRequest applyApprovalRequest updateTeamName updateTeamDescription`),
  ]),
];

/** Whether the action makes a resource of this type, as `createFlag` makes a `flag`. */
export function creates(action: string, type: string): boolean {
  const noun = type === 'proj' ? 'project' : type === 'env' ? 'environment' : type.replaceAll('-', '');
  return action.toLowerCase() === `create${noun}`;
}

function on(kind: string, actions: string): KnownAction[] {
  return words(actions).map((action) => ({ kind, action }));
}

function words(text: string): string[] {
  return text.split(/\s+/);
}
