/**
 * What callers meant, as a plain replay: a member has their first access with every step applied that has not
 * ended or been reverted. It shares no code with src, so that it cannot share a mistake.
 */

/** In the shape of the schema's Access, but with each grant spelt out. */
export interface Access {
  role: string;
  customRoles: string[];
  roleAttributes: { key: string; values: string[] }[];
  teams: string[];
  grants: string[];
}

/** What a step does to whatever access it meets on replay. */
export type Effect = (access: Access) => Access;

/** A step's effect, given the access that the member holds when it is asked for. */
export type Meaning = (held: Access) => Effect;

export const RANKS = ['NO_ACCESS', 'READER', 'WRITER', 'ADMIN'];

const sorted = (items: string[]) => [...new Set(items)].toSorted();
const without = (items: string[], others: string[]) => items.filter((item) => !others.includes(item));
const valuesOf = ({ roleAttributes }: Pick<Access, 'roleAttributes'>, key: string) =>
  roleAttributes.find((each) => each.key === key)?.values ?? [];
const keysOf = (...all: Pick<Access, 'roleAttributes'>[]) =>
  sorted(all.flatMap(({ roleAttributes }) => roleAttributes.map(({ key }) => key)));

/** Repeating is not extending: an item that was already held stays only for as long as it would have. */
const replaced = (listed: string[], held: string[], met: string[]) =>
  sorted(listed.filter((item) => !held.includes(item) || met.includes(item)));

function withAttributes(access: Access, keys: string[], values: (key: string) => string[]): Access {
  const all = keys.map((key) => ({ key, values: values(key) }));
  return { ...access, roleAttributes: all.filter((each) => each.values.length > 0) };
}

const inTurn =
  (...meanings: (Meaning | false | undefined)[]): Meaning =>
  (held) =>
  (met) =>
    meanings.reduce((access, meaning) => (meaning ? meaning(held)(access) : access), met);

export const setRole =
  (role: string): Meaning =>
  () =>
  (met) => ({ ...met, role, customRoles: [] });

/** Keeps the custom roles. Repeating the base role means "at most this". */
const writeBackRole =
  (role: string): Meaning =>
  (held) =>
  (met) =>
    role === held.role && RANKS.indexOf(met.role) < RANKS.indexOf(role) ? met : { ...met, role };

export const addRoles =
  (keys: string[]): Meaning =>
  () =>
  (met) => ({ ...met, customRoles: sorted([...met.customRoles, ...keys]) });

export const removeRoles =
  (keys: string[]): Meaning =>
  () =>
  (met) => ({ ...met, customRoles: without(met.customRoles, keys) });

export const replaceRoles =
  (keys: string[]): Meaning =>
  (held) =>
  (met) => ({ ...met, customRoles: replaced(keys, held.customRoles, met.customRoles) });

export const replaceAttributes =
  (roleAttributes: Access['roleAttributes']): Meaning =>
  (held) =>
  (met) =>
    withAttributes(met, keysOf({ roleAttributes }), (key) =>
      replaced(valuesOf({ roleAttributes }, key), valuesOf(held, key), valuesOf(met, key)),
    );

export const joinTeams =
  (keys: string[]): Meaning =>
  () =>
  (met) => ({ ...met, teams: sorted([...met.teams, ...keys]) });

export const leaveTeams =
  (keys: string[]): Meaning =>
  () =>
  (met) => ({ ...met, teams: without(met.teams, keys) });

const replaceTeams =
  (keys: string[]): Meaning =>
  (held) =>
  (met) => ({ ...met, teams: replaced(keys, held.teams, met.teams) });

/** Role attributes stay, since they give nothing without a role. */
export const lockOut: Meaning = () => (met) => ({
  ...met,
  role: 'NO_ACCESS',
  customRoles: [],
  teams: [],
  grants: [],
});

export const setAccess = ({ role, customRoles, roleAttributes, teams }: Partial<Access>): Meaning =>
  inTurn(
    role !== undefined && writeBackRole(role),
    customRoles && replaceRoles(customRoles),
    roleAttributes && replaceAttributes(roleAttributes),
    teams && replaceTeams(teams),
  );

const editAttributes =
  (edited: Access): Meaning =>
  (held) =>
  (met) =>
    withAttributes(met, keysOf(edited, met), (key) => {
      const [listed, before] = [valuesOf(edited, key), valuesOf(held, key)];
      return listed.join() === before.join()
        ? valuesOf(met, key)
        : replaced(listed, before, valuesOf(met, key));
    });

const editGrants =
  ({ grants }: Access): Meaning =>
  (held) =>
  (met) => ({
    ...met,
    grants: sorted([...without(met.grants, without(held.grants, grants)), ...without(grants, held.grants)]),
  });

/** An edit made in LaunchDarkly, of which only the result is known. */
export const outsideEdit =
  (edited: Access): Meaning =>
  (held) =>
    inTurn(
      edited.role !== held.role && (edited.customRoles.length === 0 ? setRole : writeBackRole)(edited.role),
      addRoles(without(edited.customRoles, held.customRoles)),
      removeRoles(without(held.customRoles, edited.customRoles)),
      editAttributes(edited),
      joinTeams(without(edited.teams, held.teams)),
      leaveTeams(without(held.teams, edited.teams)),
      editGrants(edited),
    )(held);

interface Step {
  readonly effect: Effect;
  /** Null for an outside edit. */
  readonly changeId: string | null;
  readonly endsAt: number | null;
  readonly changedAccess: boolean;
  readonly underTimer: boolean;
}

/** A temporary step that changed nothing, with no timer before it, can never come to matter. */
const isTimer = ({ endsAt, changedAccess, underTimer }: Step) =>
  endsAt !== null && (changedAccess || underTimer);

/** One member's whole history. */
export class Replay {
  #steps: Step[] = [];

  constructor(private readonly first: Access) {}

  get access() {
    return this.#steps.reduce((access, { effect }) => effect(access), this.first);
  }

  /** The changes whose ends are still to come. */
  get pending() {
    return this.#steps.filter(({ endsAt }) => endsAt !== null).map(({ changeId }) => changeId);
  }

  /** Those of them whose ends can make a difference. */
  get timers() {
    return this.#steps.filter(isTimer).map(({ changeId }) => changeId);
  }

  get wasEditedUnderTimer() {
    return this.#steps.some(({ changeId, underTimer }) => changeId === null && underTimer);
  }

  add(meaning: Meaning, changeId: string | null = null, endsAt: number | null = null) {
    const held = this.access;
    const effect = meaning(held);
    const changedAccess = JSON.stringify(effect(held)) !== JSON.stringify(held);
    this.#steps.push({ effect, changeId, endsAt, changedAccess, underTimer: this.#steps.some(isTimer) });
  }

  endUntil(time: number) {
    this.#steps = this.#steps.filter(({ endsAt }) => endsAt === null || endsAt > time);
  }

  drop(changeId: string) {
    this.#steps = this.#steps.filter((step) => step.changeId !== changeId);
  }

  /**
   * Whether reverting this standing change comes to dropping its step: it is on a timeline, or it is the last
   * word and never met a timer. Any other revert compares snapshots, and may be a CONFLICT.
   */
  canDrop(changeId: string) {
    const at = this.#steps.findIndex((step) => step.changeId === changeId);
    if (at < 0) return false;
    return (
      this.#steps.slice(0, at).some(isTimer) || (at === this.#steps.length - 1 && !this.#steps[at].underTimer)
    );
  }
}
