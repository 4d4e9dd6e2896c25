import fc from 'fast-check';
import { type Switches, switchSettings } from '../../src/sandbox/index.js';
import { accountOf, type MemberSpec } from './accounts.js';
import { grantFrom, GRANTS } from './fullAccess.js';

export const SEED = 20_240_415;
const CUSTOM_ROLES = ['auditor', 'editor', 'support', 'superuser'];
export const NAMES = ['ana', 'Ben.Ode', 'a+b', 'cy', 'dee', 'eve', 'hana', 'zoe'];
export const emailOf = (name: string) => `${name}@example.com`;

export const baseRole = fc.constantFrom(...(['NO_ACCESS', 'READER', 'WRITER', 'ADMIN'] as const));
export const customRoles = fc.subarray(CUSTOM_ROLES, { maxLength: 2 });
export const someEmails = fc.subarray([...NAMES, 'owner', 'robot'].map(emailOf), { minLength: 1 });
export const attributes = fc.uniqueArray(
  fc.record({
    key: fc.constantFrom('env', 'project'),
    values: fc.subarray(['a', 'b', 'team-*'], { minLength: 1 }),
  }),
  { selector: ({ key }) => key },
);

const member: fc.Arbitrary<MemberSpec> = fc.record({
  firstName: fc.constantFrom(undefined, 'Ana', 'Zoë'),
  lastName: fc.constantFrom(undefined, 'Ode', 'Lee, Jr'),
  role: baseRole.map((role) => role.toLowerCase()),
  customRoles,
  roleAttributes: attributes.map((list) => Object.fromEntries(list.map(({ key, values }) => [key, values]))),
  teamKeys: fc.subarray(['web', 'web-oncall', 'Data']),
  lastSeen: fc.constantFrom<MemberSpec['lastSeen']>(
    'never',
    'noData',
    Date.parse('2025-01-01'),
    Date.parse('2026-06-01'),
  ),
});

/** The same eight addresses, with any names, access, teams and activity. */
export const account = fc
  .array(member, { minLength: NAMES.length, maxLength: NAMES.length })
  .map((specs) => Object.fromEntries(specs.map((spec, index) => [NAMES[index], spec])));

export function freshAccount(members: Record<string, MemberSpec>) {
  return accountOf(structuredClone(members));
}

export const TEAMS = ['Data', 'web', 'web-oncall'];
/** An identity provider owns its members. */
export const SYNCED_TEAM = 'directory';

const ties = fc.record({
  grants: fc.subarray([...GRANTS, `${SYNCED_TEAM}:maintainTeam`], { maxLength: 3 }),
  synced: fc.constantFrom(false, false, false, false, false, true),
});

/** An account like `account`'s, in which some members also hold grants or are in a synced team. */
export const accountWithTies = fc.record({
  members: account,
  tied: fc.array(ties, { minLength: NAMES.length, maxLength: NAMES.length }),
});

export function freshAccountWithTies({ members, tied }) {
  const made = freshAccount(members);
  made.teams.push({ key: SYNCED_TEAM, name: 'Directory', customRoleKeys: ['support'], idpSynced: true });
  for (const [at, each] of made.members.slice(2).entries()) {
    each.grants = tied[at].grants.map(grantFrom);
    if (tied[at].synced) each.teamKeys.push(SYNCED_TEAM);
  }
  return made;
}

export const anyRedundancy = fc.constantFrom(...switchSettings.redundantTeamWrite);

/** Every unknown about LaunchDarkly, on an account that allows every write and whose reads are sound. */
export const switches: fc.Arbitrary<Switches> = fc
  .record(
    Object.fromEntries(
      Object.entries(switchSettings).map(([name, values]) => [name, fc.constantFrom<unknown>(...values)]),
    ),
  )
  .map((chosen) => ({
    ...chosen,
    maxIdsPerInstruction: chosen.maxIdsPerInstruction === null ? null : 3,
    readLagMs: 0,
    offsetIgnored: false,
    enterprise: true,
    noAccessRole: true,
    canWrite: true,
  })) as fc.Arbitrary<Switches>;

const conditions = {
  query: fc.constantFrom('ana', 'ODE', 'a+b', 'zoË', 'Ana Ode', 'lee, j'),
  roles: fc.uniqueArray(baseRole, { minLength: 1, maxLength: 2 }),
  customRoles: fc.subarray(CUSTOM_ROLES, { minLength: 1, maxLength: 2 }),
  teamKey: fc.constantFrom('web', 'web-oncall', 'data'),
  lastSeen: fc.constantFrom({ never: true }, { noData: true }, { before: '2026-01-01' }),
  emails: someEmails.map((emails) => emails.slice(0, 4).map((email) => email.toUpperCase())),
};

export const match = fc
  .tuple(fc.record(conditions), fc.shuffledSubarray(Object.keys(conditions), { minLength: 1, maxLength: 2 }))
  .map(([all, keys]) => Object.fromEntries(keys.map((key) => [key, all[key]])));

export const filter = fc.oneof(
  fc.record({ everyone: fc.constant(true), exclude: fc.option(match, { freq: 8 }) }),
  fc.record({ include: match, exclude: fc.option(match, { freq: 2 }) }),
);
