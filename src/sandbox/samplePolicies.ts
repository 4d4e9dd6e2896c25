import type { SandboxRole, SandboxStatement } from './SandboxAccount.js';

const allow = (actions: string[], ...resources: string[]): SandboxStatement => ({
  effect: 'allow',
  actions,
  resources,
});
const deny = (actions: string[], ...resources: string[]): SandboxStatement => ({
  effect: 'deny',
  actions,
  resources,
});

const ANY_FLAG = 'proj/*:env/*:flag/*';
const CRITICAL_FLAG = 'proj/*:env/*;{critical:true}:flag/*';
const OWN_PROJECT = 'proj/${roleAttribute/projects}';
const PROJECT_CONTENTS = [ANY_FLAG, 'proj/*:env/*:segment/*', 'proj/*:env/*:experiment/*', 'proj/*:metric/*'];
const TARGETING = ['updateOn', 'updateRules', 'updateTargets', 'updateFallthrough', 'updateOffVariation'];

/** What the sample roles say, by key. */
export const samplePolicies: Record<string, Pick<SandboxRole, 'policy' | 'basePermissions'>> = {
  'release-manager': {
    basePermissions: 'reader',
    policy: [allow([...TARGETING, 'reviewApprovalRequest', 'applyApprovalRequest'], ANY_FLAG)],
  },
  'flag-editor': {
    basePermissions: 'reader',
    policy: [allow(['*'], ANY_FLAG), deny(TARGETING, CRITICAL_FLAG)],
  },
  auditor: { basePermissions: 'reader', policy: [] },
  support: {
    policy: [
      allow(['viewProject'], 'proj/*;customer-facing'),
      allow(['updateTargets'], 'proj/*;customer-facing:env/production:flag/*'),
      deny(['*'], 'proj/*:env/*:flag/*;kill-switch'),
    ],
  },
  experimenter: {
    basePermissions: 'reader',
    policy: [
      allow(['*'], 'proj/*:env/*:experiment/*', 'proj/*:metric/*'),
      allow(TARGETING, 'proj/*:env/*:flag/*;experiment'),
    ],
  },
  contractor: {
    policy: [
      allow(['viewProject'], OWN_PROJECT),
      allow(['*'], `${OWN_PROJECT}:env/*;{critical:false}:flag/*`),
    ],
  },
};

/** In the manner of the roles that LaunchDarkly provides, and much shorter. Nobody holds them at first. */
export const presetRoles: Omit<SandboxRole, 'id'>[] = [
  {
    key: 'preset-admin',
    name: 'Admin (preset)',
    description: 'Manages members, roles, teams and every project',
    presetStatements: [
      allow(['*'], 'member/*', 'role/*', 'team/*', 'proj/*', 'proj/*:env/*', ...PROJECT_CONTENTS),
    ],
  },
  {
    key: 'preset-developer',
    name: 'Developer (preset)',
    description: 'Works on everything inside the projects that their attribute names',
    presetStatements: [
      allow(['viewProject'], OWN_PROJECT),
      allow(['*'], ...PROJECT_CONTENTS.map((kind) => kind.replace('proj/*', OWN_PROJECT))),
    ],
  },
];
