import type { SandboxAccount, SandboxRole } from '../../dist/sandbox/index.js';

const PROJECTS = [
  'web',
  'checkout',
  'mobile',
  'search',
  'team-*',
  '*',
  '*;customer-facing',
  '${roleAttribute/projects}',
];
const ENVIRONMENTS = ['*', 'production', 'staging', '*;{critical:false}', '*;live'];
const ACTIONS = [['*'], ['updateOn', 'updateRules'], ['update*']];

/** Brings the account up to this many roles, and gives one or two of the new ones to every second member. */
export function spreadRoles(account: SandboxAccount, count: number): void {
  const added = Array.from({ length: count - account.roles.length }, (_, index) => squadRole(index));
  account.roles.push(...added);
  for (const [index, member] of account.members.entries()) {
    if (index < 2 || index % 2 === 1) continue;
    const turn = index / 2;
    const picks = turn % 3 === 0 ? [turn, turn * 7 + Math.floor(turn / added.length)] : [turn];
    member.customRoleIds = [...new Set(picks.flatMap((pick) => added[pick % added.length]?.id ?? []))];
  }
}

function squadRole(index: number): SandboxRole {
  const project = `proj/${PROJECTS[index % PROJECTS.length]}`;
  const environment = `${project}:env/${ENVIRONMENTS[index % ENVIRONMENTS.length]}`;
  return {
    id: `f${index.toString(16).padStart(23, '0')}`,
    key: `squad-${index}`,
    name: `Squad ${index}`,
    policy: [
      { effect: 'allow', actions: ['viewProject'], resources: [project] },
      { effect: 'allow', actions: ACTIONS[index % ACTIONS.length], resources: [`${environment}:flag/*`] },
      { effect: 'allow', actions: ['*'], resources: [`${environment}:segment/squad-${index}-*`] },
      { effect: 'deny', actions: ['*'], resources: [`${project}:env/*:flag/*;kill-switch`] },
    ],
  };
}
