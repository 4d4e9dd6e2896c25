/** For one comparison or search. A step is about the work of matching one short glob. */
export const MOST_STEPS = 2_000_000;

class Spent extends Error {}

let taken = 0;
let limit = Infinity;

/** Since the process began. */
export function stepsTaken(): number {
  return taken;
}

/**
 * Undefined where the work took too many steps. The work is synchronous, so one counter serves all of it.
 * It is cut off wherever it spends, so whatever it keeps must be whole before it is kept.
 */
export function withinBudget<Value>(work: () => Value): Value | undefined {
  const outer = limit;
  limit = Math.min(outer, taken + MOST_STEPS);
  try {
    return work();
  } catch (error) {
    if (error instanceof Spent) return undefined;
    throw error;
  } finally {
    limit = outer;
  }
}

export function spend(steps: number): void {
  taken += steps;
  if (taken > limit) throw new Spent();
}
