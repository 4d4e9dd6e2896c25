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

/** A grant, as docs/security.md defines it, except that role attributes alone let nobody in. */
function givesAccess(before: Access, after: Access) {
  const isAbove = (role: string) => RANKS.indexOf(after.role) > RANKS.indexOf(role);
  const unmasks = before.customRoles.length > 0 && after.customRoles.length === 0;
  return (
    isAbove(before.role) ||
    (unmasks && isAbove('READER')) ||
    ['customRoles', 'teams', 'grants'].some((list) => without(after[list], before[list]).length > 0)
  );
}

interface Step {
  readonly effect: Effect;
  /** Null for an outside edit. */
  readonly changeId: string | null;
  readonly endsAt: number | null;
  readonly changedAccess: boolean;
  readonly underTimer: boolean;
  /** The lock-outs that it lifts, for as long as it lasts. */
  readonly lifts: Step[];
}

const lastsPast = (time: number) => (step: Step) => step.endsAt === null || step.endsAt > time;

/** A temporary step that changed nothing, with no timer before it, can never come to matter. */
const isTimer = ({ endsAt, changedAccess, underTimer }: Step) =>
  endsAt !== null && (changedAccess || underTimer);

/** One member's whole history. */
export class Replay {
  #steps: Step[] = [];
  /** The steps that locked the member out, whether or not a later step lifts them. */
  readonly #lockOuts = new Set<Step>();

  constructor(private readonly first: Access) {}

  get access() {
    return this.#accessAt(-Infinity);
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
    const underTimer = this.#steps.some(isTimer);
    // An edit in LaunchDarkly lifts nothing.
    const lifts = changeId === null ? [] : this.lockOutsAgainst(meaning, endsAt);
    const step = { effect, changeId, endsAt, changedAccess, underTimer, lifts };
    this.#steps.push(step);
    if (meaning === lockOut) this.#lockOuts.add(step);
  }

  /**
   * The lock-outs during which a new step would give access, now or after a pending end. A change that names
   * the member lifts them, and a filter skips the member. One that is lifted only for a time still counts.
   */
  lockOutsAgainst(meaning: Meaning, endsAt: number | null) {
    const effect = meaning(this.access);
    const times = [-Infinity, ...this.#steps.flatMap((step) => step.endsAt ?? [])];
    const givingTimes = times.filter(
      (time) =>
        time < (endsAt ?? Infinity) && givesAccess(this.#accessAt(time), effect(this.#accessAt(time))),
    );
    const liftedForGood = this.#steps.flatMap((step) => (step.endsAt === null ? step.lifts : []));
    return this.#steps.filter(
      (step) =>
        this.#lockOuts.has(step) &&
        !liftedForGood.includes(step) &&
        givingTimes.some((time) => lastsPast(time)(step)),
    );
  }

  #accessAt(time: number) {
    return this.#steps.filter(lastsPast(time)).reduce((access, { effect }) => effect(access), this.first);
  }

  endUntil(time: number) {
    this.#steps = this.#steps.filter(lastsPast(time));
  }

  drop(changeId: string) {
    const dropped = this.#steps.find((step) => step.changeId === changeId);
    this.#steps = this.#steps.filter((step) => step !== dropped);
    // Reverting what lifted a lock-out for good locks the member out again only if it leaves them nothing.
    if (dropped?.endsAt === null && givesAccess(lockOut(this.access)(this.access), this.access)) {
      for (const lifted of dropped.lifts) this.#lockOuts.delete(lifted);
    }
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
