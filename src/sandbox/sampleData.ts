import type { SandboxRole, SandboxTeam } from './SandboxAccount.js';

interface SampleData {
  firstNames: string[];
  lastNames: string[];
  /** First name, last name and base role of the members at the start of every account. */
  fixedMembers: [string, string, string][];
  roles: Omit<SandboxRole, 'id'>[];
  teams: SandboxTeam[];
  serviceTokenNames: string[];
  projects: string[];
  environments: string[];
}

export const sampleData: SampleData = {
  firstNames: (
    'Aiko Amara André Björn Camille Chloé Diego Fatima Gabriel Hana Inés Ivan Jamal José Kavya Kofi ' +
    'Lars Leila Marta Mei Noah Noémie Omar Priya Quinn Ravi Renée Sofia Tomás Uma Yusuf Zoë'
  ).split(' '),
  lastNames: (
    "Adeyemi Andersson Brown Castillo D'Angelo Dubois Dvořák Fernández García Gupta Ito Johnson Kim " +
    "Kowalski Levi Mensah Müller N'Diaye Nguyen O'Brien Park Patel Rossi Smith-Jones Tanaka Yamamoto"
  ).split(' '),
  fixedMembers: [
    ['Olivia', 'Marsh', 'owner'],
    ['Adam', 'Reyes', 'admin'],
    ['Ana', 'Silva', 'writer'],
    ['Ben', 'Okafor', 'reader'],
    ['Chen', 'Wei', 'writer'],
    ['Dara', 'Novak', 'reader'],
    ['Eli', 'Haddad', 'reader'],
  ],
  roles: [
    { key: 'release-manager', name: 'Release manager', description: 'Approves and ships to production' },
    { key: 'flag-editor', name: 'Flag editor', description: 'Edits flags outside production' },
    { key: 'auditor', name: 'Auditor', description: 'Reads everything, including change history' },
    { key: 'support', name: 'Support', description: 'Targets individual customers' },
    { key: 'experimenter', name: 'Experimenter', description: 'Runs experiments and edits metrics' },
    { key: 'contractor', name: 'Contractor' },
  ],
  // One key is a prefix of another so that exact and substring filters give different answers.
  teams: [
    { key: 'platform', name: 'Platform', description: 'Shared services', customRoleKeys: ['flag-editor'] },
    { key: 'platform-oncall', name: 'Platform on-call', customRoleKeys: ['release-manager', 'flag-editor'] },
    { key: 'mobile', name: 'Mobile', description: 'iOS and Android apps', customRoleKeys: [] },
    { key: 'web', name: 'Web', description: 'The web app', customRoleKeys: [] },
    { key: 'data', name: 'Data', description: 'Analytics', customRoleKeys: ['experimenter'] },
    { key: 'security', name: 'Security', customRoleKeys: ['auditor'] },
    {
      key: 'support',
      name: 'Support',
      description: 'Customer support',
      customRoleKeys: ['support'],
      idpSynced: true,
    },
    { key: 'contractors', name: 'Contractors', customRoleKeys: [] },
  ],
  serviceTokenNames: ['Deploy pipeline', 'Terraform', 'Code references', 'Nightly flag report'],
  projects: ['checkout', 'mobile', 'search', 'web', 'team-*'],
  environments: ['production', 'staging', 'test'],
};
