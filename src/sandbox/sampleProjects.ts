import type { SandboxProject } from './SandboxAccount.js';

/** A project with three environments, and flags given as their tags by key. */
function project(key: string, tags: string[], flags: Record<string, string[]>): SandboxProject {
  return {
    key,
    tags,
    environments: [
      { key: 'production', tags: ['live'], critical: true },
      { key: 'staging', tags: ['pre-release'] },
      { key: 'test' },
    ],
    flags: Object.entries(flags).map(([flag, flagTags]) => ({ key: flag, tags: flagTags })),
  };
}

export function sampleProjects(): SandboxProject[] {
  return [
    project('checkout', ['customer-facing', 'pci'], {
      'one-click-pay': ['experiment'],
      'pause-payments': ['kill-switch'],
    }),
    project('mobile', ['customer-facing'], { 'offline-mode': [], 'new-onboarding': ['experiment'] }),
    project('search', [], { 'semantic-ranking': ['experiment'], 'shed-load': ['kill-switch'] }),
    project('web', ['customer-facing'], {
      'new-checkout': [],
      'dark-mode': ['experiment'],
      'maintenance-page': ['kill-switch'],
    }),
    project('team-tools', ['internal'], { 'build-cache': [] }),
  ];
}
