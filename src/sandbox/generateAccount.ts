import type { SandboxAccount, SandboxMember, SandboxRole, SandboxToken } from './SandboxAccount.js';
import { SeededRandom } from './SeededRandom.js';
import { sampleData } from './sampleData.js';
import { presetRoles, samplePolicies } from './samplePolicies.js';
import { sampleProjects } from './sampleProjects.js';

export interface AccountOptions {
  members?: number;
  seed?: number;
  now?: number;
}

/** A member before an address is chosen for them. */
type Profile = Omit<SandboxMember, 'email'>;

const DAY = 86_400_000;
const teamKeys: string[] = sampleData.teams.map((team) => team.key);

/** Builds a believable account. The same options always give the same account. */
export function generateAccount({
  members = 200,
  seed = 1,
  now = Date.now(),
}: AccountOptions = {}): SandboxAccount {
  if (!Number.isInteger(members) || members < 2) {
    throw new RangeError(`An account needs an owner and an admin, so at least 2 members; got ${members}.`);
  }
  const random = new SeededRandom(seed);
  const id = random.id();
  const roles = sampleData.roles.map((role): SandboxRole => ({
    id: random.id(),
    ...role,
    ...structuredClone(samplePolicies[role.key]),
  }));
  const namesakes = new Map<string, number>();
  const people = Array.from({ length: members }, (_, index): SandboxMember => {
    const fixed = sampleData.fixedMembers[index];
    const profile = fixed ? plainProfile(random, now, fixed) : variedProfile(random, now, roles);
    const member = { ...profile, email: uniqueEmail(profile, namesakes) };
    // People choose their names when they accept the invitation, and a few never do.
    if (!fixed && (member.pendingInvite || random.chance(0.02))) {
      member.firstName = undefined;
      member.lastName = undefined;
    }
    return member;
  });
  const teams = structuredClone(sampleData.teams);
  // Drawn after the members, so that these do not shift who a seed's members are.
  const varied = people.slice(sampleData.fixedMembers.length).filter(({ lastSeen }) => lastSeen !== 'never');
  appointMaintainers(random, varied);
  const tokens = makeTokens(random, varied);
  const presets = structuredClone(presetRoles).map((role): SandboxRole => ({ id: random.id(), ...role }));
  return {
    id,
    members: people,
    roles: [...roles, ...presets],
    projects: sampleProjects(),
    teams,
    tokens,
    tokenMemberId: people[1]?.id ?? '',
    serviceToken: false,
  };
}

/** Each team gets a maintainer from among its members, and some get another from anywhere. */
function appointMaintainers(random: SeededRandom, people: SandboxMember[]): void {
  for (const teamKey of teamKeys) {
    const onTeam = people.filter((member) => member.teamKeys.includes(teamKey));
    if (onTeam.length === 0) continue;
    for (const member of new Set([random.pick(onTeam), random.pick(random.chance(0.5) ? people : onTeam)])) {
      member.grants = [...(member.grants ?? []), { teamKey, actionSet: 'maintainTeam' }];
    }
  }
}

function makeTokens(random: SeededRandom, people: SandboxMember[]): SandboxToken[] {
  const makers = people.filter(({ role }) => role === 'writer' || role === 'admin');
  if (makers.length === 0) return [];
  const token = (name: string, serviceToken: boolean): SandboxToken => ({
    id: random.id(),
    name,
    memberId: random.pick(makers).id,
    serviceToken,
  });
  return [
    ...sampleData.serviceTokenNames.map((name) => token(name, true)),
    token('Laptop', false),
    token('Scripts', false),
  ];
}

function plainProfile(
  random: SeededRandom,
  now: number,
  [firstName, lastName, role]: [string, string, string],
): Profile {
  return {
    id: random.id(),
    firstName,
    lastName,
    role,
    customRoleIds: [],
    roleAttributes: {},
    teamKeys: [],
    lastSeen: now - 1 - random.below(7 * DAY),
    createdAt: now - 500 * DAY - random.below(1000 * DAY),
    pendingInvite: false,
    verified: true,
    mfa: true,
  };
}

function variedProfile(random: SeededRandom, now: number, roles: SandboxRole[]): Profile {
  const lastSeen = pickLastSeen(random, now);
  const pendingInvite = lastSeen === 'never' && random.chance(0.7);
  const customRoleIds = random.chance(0.25) ? random.some(roles, 2).map((role) => role.id) : [];
  return {
    id: random.id(),
    firstName: random.pick(sampleData.firstNames),
    lastName: random.pick(sampleData.lastNames),
    role: pickRole(random),
    customRoleIds,
    roleAttributes: customRoleIds.length > 0 && random.chance(0.5) ? pickAttributes(random) : {},
    teamKeys: random.chance(0.75) ? random.some(teamKeys, 2) : [],
    lastSeen,
    createdAt: (typeof lastSeen === 'number' ? lastSeen : now) - 1 - random.below(900 * DAY),
    pendingInvite,
    verified: !pendingInvite,
    mfa: lastSeen !== 'never' && random.chance(0.6),
  };
}

function pickRole(random: SeededRandom): string {
  const roll = random.next();
  if (roll < 0.04) return 'admin';
  if (roll < 0.44) return 'writer';
  return roll < 0.92 ? 'reader' : 'no_access';
}

function pickLastSeen(random: SeededRandom, now: number): SandboxMember['lastSeen'] {
  const roll = random.next();
  if (roll < 0.08) return 'never';
  if (roll < 0.12) return 'noData';
  // Cubing puts most people in the last few weeks and leaves a long idle tail.
  return now - 1 - Math.floor(random.next() ** 3 * 500 * DAY);
}

function pickAttributes(random: SeededRandom): Record<string, string[]> {
  const projects = random.some(sampleData.projects, 3);
  return random.chance(0.4)
    ? { projects, environments: random.some(sampleData.environments, 2) }
    : { projects };
}

function uniqueEmail({ firstName, lastName }: Profile, namesakes: Map<string, number>): string {
  const name = `${firstName}.${lastName}`
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^a-z.-]/g, '');
  const count = (namesakes.get(name) ?? 0) + 1;
  namesakes.set(name, count);
  return `${name}${count > 1 ? count : ''}@example.com`;
}
