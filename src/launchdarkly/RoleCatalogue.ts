import { isDeepStrictEqual } from 'node:util';
import type { CustomRole } from '../access/member.js';
import { NONE } from '../common/NONE.js';
import { PRIORITIES, type Priority } from './Lane.js';
import { Listing } from './Listing.js';
import type { Transport } from './Transport.js';
import { nullOn, UpstreamError } from './UpstreamError.js';
import { type ListedRole, readRole } from './wire.js';

const MAX_AGE_MS = 30_000;

interface Reading {
  readonly roles: Promise<ListedRole[]>;
  readonly at: number;
  /** Of the lane that it is read in, until it has ended. It may wait long for the rate limit, so no work of a higher priority joins it. */
  priority: Priority | undefined;
}

export interface RoleMemory {
  reading?: Reading;
  latest?: readonly ListedRole[];
}

/** The account's custom roles, kept briefly. */
export class RoleCatalogue {
  readonly #listing: Listing<ListedRole>;
  readonly #priority: Priority;

  constructor(
    transport: Transport,
    private readonly memory: RoleMemory,
  ) {
    this.#priority = transport.lane.priority;
    this.#listing = new Listing(transport, {
      route: '/roles',
      maxPageSize: 1000,
      read: (items) => items.map(readRole),
      identify: ({ id }) => id,
    });
  }

  /** The last list that was read, however old. Empty until there is one. */
  get latest(): readonly ListedRole[] {
    return this.memory.latest ?? NONE;
  }

  all(): Promise<ListedRole[]> {
    return this.#current() ?? this.reload();
  }

  /** From a read that began at that time or later. */
  asOf(time: number): Promise<ListedRole[]> {
    return this.#since(time) ?? this.reload();
  }

  reload(): Promise<ListedRole[]> {
    const { memory } = this;
    const roles = this.#listing
      .all()
      .then((listed) => (memory.latest = withKnownPolicies(listed, this.latest)));
    const reading: Reading = { roles, at: Date.now(), priority: this.#priority };
    memory.reading = reading;
    void roles
      .catch((error: unknown) => {
        // A 403 is kept like an answer, or a lower plan would pay for it on every read.
        const forbidden = error instanceof UpstreamError && error.code === 'UPSTREAM_FORBIDDEN';
        if (!forbidden && memory.reading === reading) memory.reading = undefined;
      })
      .finally(() => (reading.priority = undefined));
    return roles;
  }

  /** All roles, read again if the kept ones lack any of these keys or IDs. */
  async including(references: readonly string[]): Promise<ListedRole[]> {
    const kept = await this.#current();
    if (!kept) return this.reload();
    const index = indexRoles(kept);
    return references.every((reference) => index.has(reference)) ? kept : this.reload();
  }

  /** By key and by ID. Empty where the plan or the token does not allow listing roles. */
  async find(references: readonly string[]): Promise<Map<string, ListedRole>> {
    return indexRoles((await nullOn(403, this.including(references))) ?? []);
  }

  #current(): Promise<ListedRole[]> | undefined {
    return this.#since(Date.now() - MAX_AGE_MS);
  }

  #since(time: number): Promise<ListedRole[]> | undefined {
    const { reading } = this.memory;
    if (!reading || reading.at < time) return undefined;
    // A run's read may be given up for urgent work, which only another run can take in its stride.
    const { priority = this.#priority } = reading;
    const mayJoin =
      priority === 'run'
        ? this.#priority === 'run'
        : PRIORITIES.indexOf(priority) <= PRIORITIES.indexOf(this.#priority);
    return mayJoin ? reading.roles : undefined;
  }
}

/** What has been worked out about a policy is kept with its object, so one that is unchanged stays the same object. */
function withKnownPolicies(roles: readonly ListedRole[], earlier: readonly ListedRole[]): ListedRole[] {
  const known = new Map(earlier.map(({ id, policy }) => [id, policy]));
  return roles.map((role) => {
    const policy = known.get(role.id);
    return policy && isDeepStrictEqual(policy, role.policy) ? { ...role, policy } : role;
  });
}

/** The roles that a typed name can mean: the one with that key or ID, or else all that have it in another letter case. */
export function roleSearch(roles: readonly CustomRole[]): (name: string) => readonly CustomRole[] {
  const index = indexRoles(roles);
  return (name) => {
    const exact = index.get(name);
    if (exact) return [exact];
    const lower = name.toLowerCase();
    return roles.filter(({ key, id }) => key.toLowerCase() === lower || id.toLowerCase() === lower);
  };
}

function indexRoles<Role extends CustomRole>(roles: readonly Role[]): Map<string, Role> {
  const index = new Map<string, Role>();
  for (const role of roles) index.set(role.id, role);
  for (const role of roles) index.set(role.key, role);
  return index;
}
