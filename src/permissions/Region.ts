import { Attempt } from './Attempt.js';
import { spend } from './budget.js';
import { matchesGlob, overlap } from './glob.js';
import { remember } from '../common/remember.js';
import { coversKind, type Choice, type Pattern, type Place, type Statement } from './Role.js';
import type { Segment } from './specifier.js';
import { NO } from './truth.js';

export interface RegionPlace extends Place {
  readonly key: string;
}

/** Regions that together make up a part of another. Undefined where that takes too many. */
export type Parts = readonly Region[] | undefined;

const MOST_PARTS = 2000;

/**
 * All the actions and resources that some globs match. As an attempt it is its own plainest member: its stars
 * are taken as letters, so a pattern matches it only if that pattern matches every member.
 */
export class Region extends Attempt {
  private text: string | undefined;
  private byProject: WeakMap<RegionPlace, Region> | undefined;
  private readonly listed = new WeakMap<Statement, Parts>();

  constructor(
    action: string,
    override readonly places: readonly RegionPlace[],
    environments?: readonly Place[],
  ) {
    super(action, places, environments);
  }

  static ofKind(kind: string, action = '*'): Region {
    const places = kind
      .split(':')
      .map((type) => ({ type, key: type === 'acct' ? type : '*', tags: [], views: [], properties: [] }));
    return new Region(action, places);
  }

  get id(): string {
    return (this.text ??= JSON.stringify([this.action, this.places]));
  }

  /** The part that is in the statement's `actions` and `resources`. Its `not` lists are left to evaluation. */
  within(statement: Statement): Parts {
    if (!statement.resources.some((pattern) => coversKind(pattern, this.kind) !== NO)) return [];
    return remember(this.listed, statement, () =>
      gather(statement.notActions ? [this] : this.withActions(statement.actions), (part) =>
        statement.notResources ? [part] : part.withResources(statement.resources, this.kind),
      ),
    );
  }

  /** The part that is in the statement's `notActions` or `notResources`. */
  exemptFrom({ actions, notActions, resources, notResources }: Statement): Parts {
    const byAction = notActions ? this.withActions(actions) : [];
    const byResource = notResources ? this.withResources(resources, this.kind) : [];
    return byAction && byResource && [...byAction, ...byResource];
  }

  withActions(globs: readonly string[]): Parts {
    return gather(globs, (glob) => overlap(this.action, glob))?.map((action) =>
      action === this.action ? this : new Region(action, this.places, this.environments),
    );
  }

  /** The part in patterns of a kind, which is this region's own or one above it. */
  withResources(patterns: readonly Pattern[], kind: string): Parts {
    return gather<Pattern, Region>(patterns, (pattern) => {
      if (coversKind(pattern, kind) === NO) return [];
      if (pattern.form === 'kinds') return [this];
      let paths: (readonly RegionPlace[])[] | undefined = [[]];
      for (const [index, place] of this.places.entries()) {
        const segment = pattern.segments[index];
        const narrower = segment ? narrow(place, segment) : [place];
        paths = gather(paths, (path) => narrower?.map((each) => [...path, each]));
      }
      return paths?.map((places) => new Region(this.action, places, this.environments));
    });
  }

  /** The part in one project, going by its key. */
  inProject(project: RegionPlace): Region | undefined {
    const [own] = this.places;
    if (own?.type !== 'proj' || !matchesGlob(own.key, project.key)) return undefined;
    return remember(
      (this.byProject ??= new WeakMap()),
      project,
      () => new Region(this.action, this.places.with(0, project)),
    );
  }

  /** Its two halves, if it has an environment that may be critical or not. */
  byCritical(): Region[] {
    const place = this.places[1];
    if (place?.type !== 'env' || place.settled || place.properties?.some(([name]) => name === 'critical')) {
      return [];
    }
    return ['false', 'true'].map((value) => {
      const properties = [...(place.properties ?? []), ['critical', value] as const];
      return new Region(this.action, this.places.with(1, { ...place, properties }), this.environments);
    });
  }
}

export function gather<A, B>(
  items: readonly A[] | undefined,
  expand: (item: A) => readonly B[] | undefined,
): B[] | undefined {
  const all: B[] = [];
  for (const item of items ?? []) {
    const more = expand(item);
    spend(2 + (more?.length ?? 0));
    if (!more || all.length + more.length > MOST_PARTS) return undefined;
    all.push(...more);
  }
  return items && all;
}

function narrow(
  place: RegionPlace,
  { key, tags, views, properties }: Segment<Choice>,
): RegionPlace[] | undefined {
  let places = gather(globsOf(key), (glob) => overlap(place.key, glob))?.map((each) => ({
    ...place,
    key: each,
  }));
  if (place.settled) return places;
  for (const tag of tags) {
    places = gather(places, (each) =>
      globsOf(tag).map((glob) => ({ ...each, tags: including(each.tags, glob) })),
    );
  }
  for (const view of views) {
    places = gather(places, (each) =>
      globsOf(view).map((glob) => ({ ...each, views: including(each.views, glob) })),
    );
  }
  for (const [name, choice] of properties) {
    places = gather(places, (each) => {
      const held = each.properties?.find(([other]) => other === name)?.[1] ?? '*';
      const others = each.properties?.filter(([other]) => other !== name) ?? [];
      const values = gather(globsOf(choice), (glob) => overlap(held, glob));
      return values?.map((value) => ({ ...each, properties: [...others, [name, value] as const] }));
    });
  }
  return places;
}

function globsOf({ globs, open }: Choice): readonly string[] {
  return open ? [...globs, '*'] : globs;
}

function including(globs: readonly string[] = [], glob: string): readonly string[] {
  return globs.some((each) => matchesGlob(glob, each)) ? globs : [...globs, glob].sort();
}
