import type { Attempt } from './Attempt.js';
import { spend } from './budget.js';
import { gather, type Parts, type Region } from './Region.js';
import { coversAction, type Role } from './Role.js';
import { NO, YES } from './truth.js';

const MOST_WAYS = 2000;

/**
 * Looks for what a role might allow, and some rival roles do not surely allow.
 *
 * A region's plainest member matches the fewest patterns. If it is not what we look for, another member can be
 * only by matching a pattern that removes the obstacle. So following just those patterns misses nothing.
 */
export class Search {
  /** False once some region was left unexplored. */
  complete = true;
  private waysTaken = 0;
  private readonly seen = new Map<Role, Set<string>>();

  constructor(
    private readonly roles: readonly Role[],
    private readonly rivals: readonly Role[] = [],
  ) {}

  /** The regions in `start` whose plainest member is such a thing. */
  find(role: Role, start: Parts): Region[] {
    if (!start) this.complete = false;
    const found: Region[] = [];
    const waiting = [...(start ?? [])];
    for (const region of waiting) {
      const ways = this.waysPastObstacle(role, region);
      if (ways === 'clear') found.push(region);
      else if (!ways || (ways.length > 0 && (this.waysTaken += ways.length) > MOST_WAYS)) {
        this.complete = false;
      } else for (const way of ways) if (way.id !== region.id && this.isNew(role, way)) waiting.push(way);
    }
    return found;
  }

  private isNew(role: Role, { id }: Region): boolean {
    spend(id.length >> 4);
    const seen = this.seen.get(role) ?? new Set();
    this.seen.set(role, seen);
    return !seen.has(id) && Boolean(seen.add(id));
  }

  private waysPastObstacle(role: Role, region: Region): Parts | 'clear' {
    const { allows, denies, statement } = region.outcome(role);
    if (allows === NO) return denies === YES && statement ? region.exemptFrom(statement) : [];

    let fewest: Parts | 'clear' = 'clear';
    for (const rival of this.rivals) {
      if (!this.isCovered(region, rival)) continue;
      const gaps = this.gapsIn(rival, region);
      if (gaps?.length === 0) return gaps;
      if (fewest === 'clear' || !fewest || (gaps && gaps.length < fewest.length)) fewest = gaps;
    }
    if (region.gate && region.gateOpen(role, this.roles) === NO) {
      return this.waysThroughGate(region, region.gate);
    }
    return fewest;
  }

  /** A project that the rivals cannot view is not looked for here: viewing it is found by itself. */
  private isCovered(region: Region, rival: Role): boolean {
    if (region.outcome(rival).allows !== YES) return false;
    return region.gate?.kind === 'proj' || region.gateOpen(rival, this.rivals) === YES;
  }

  /** Where in the region a rival that allows its plainest member may stop allowing. */
  private gapsIn(rival: Role, region: Region): Parts {
    const { statement } = region.outcome(rival);
    const gaps = [statement ? region.exemptFrom(statement) : []];
    for (const each of rival.statements) if (each.effect === 'deny') gaps.push(region.within(each));
    const { gate } = region;
    if (gate && gate.kind !== 'proj') {
      const viewer = this.rivals.find((each) => gate.outcome(each).allows === YES) ?? rival;
      const hiding = viewer.statements.filter(
        (each) => coversAction(each, gate.action) && (each.effect === 'deny') !== each.notResources,
      );
      gaps.push(gather(hiding, ({ resources }) => region.withResources(resources, gate.kind)));
    }
    return gather(gaps, (parts) => parts);
  }

  private waysThroughGate(region: Region, gate: Attempt): Parts {
    const opening = this.roles
      .flatMap(({ statements }) => statements)
      .filter((each) => coversAction(each, gate.action) && (each.effect === 'allow') !== each.notResources);
    const ways = opening.map(({ resources }) => region.withResources(resources, gate.kind));
    if (region.kind === 'proj') ways.push(region.withActions(['createProject']));
    return gather(ways, (parts) => parts);
  }
}
