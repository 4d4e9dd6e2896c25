import { spend } from './budget.js';
import { matchesGlob } from './glob.js';
import type { Segment } from './specifier.js';
import { both, every, MAYBE, NO, not, some, YES, type Truth } from './truth.js';

/** What a key or tag may be, once role attributes are filled in. */
export interface Choice {
  readonly globs: readonly string[];
  /** It might match anything else too. */
  readonly open: boolean;
}

export type Pattern =
  | { readonly form: 'path'; readonly kind: string; readonly segments: readonly Segment<Choice>[] }
  /** Whole kinds: `*`, a base role's reach, or a specifier that does not parse. */
  | { readonly form: 'kinds'; readonly covers: (kind: string) => Truth };

export interface Statement {
  readonly effect: 'allow' | 'deny';
  readonly actions: readonly string[];
  readonly notActions: boolean;
  readonly resources: readonly Pattern[];
  readonly notResources: boolean;
  /** As LaunchDarkly has it. Null for what a role implies without saying. */
  readonly source: unknown;
  /** Why a match may be in doubt, where the statement itself is the cause. */
  readonly doubt?: string;
}

/** A role with its attributes filled in. Equal roles are one object, so results can be kept by it. */
export interface Role {
  readonly statements: readonly Statement[];
}

/** One step of a resource. What is undefined is not known. */
export interface Place {
  readonly type: string;
  readonly key: string | undefined;
  readonly tags: readonly string[] | undefined;
  readonly views: readonly string[] | undefined;
  readonly properties: Segment['properties'] | undefined;
  /** Its tags, views and properties are what they are. Otherwise it stands for all with at least those listed. */
  readonly settled?: boolean;
  /** It may have properties beside those listed. */
  readonly hasUnreadProperties?: boolean;
}

export function coversAction({ actions, notActions }: Statement, action: string): boolean {
  return actions.some((glob) => matchesGlob(glob, action)) !== notActions;
}

export function coversKind(pattern: Pattern, kind: string): Truth {
  spend(1);
  if (pattern.form === 'kinds') return pattern.covers(kind);
  return pattern.kind === kind ? YES : NO;
}

export function coversResource(statement: Statement, kind: string, places: readonly Place[]): Truth {
  const listed = some(statement.resources, (pattern) =>
    pattern.form === 'path' && pattern.kind === kind
      ? matchesPath(pattern.segments, places)
      : coversKind(pattern, kind),
  );
  if (!statement.notResources) return listed;
  const ofThisKind = some(statement.resources, (pattern) => coversKind(pattern, kind));
  return both(ofThisKind, not(listed));
}

export function matchesChoice({ globs, open }: Choice, text: string | undefined): Truth {
  spend(1);
  if (globs.some((glob) => matchesGlob(glob, text ?? '*'))) return YES;
  return open || (text === undefined && globs.length > 0) ? MAYBE : NO;
}

function matchesPath(segments: readonly Segment<Choice>[], places: readonly Place[]): Truth {
  let truth: Truth = YES;
  for (let index = 0; index < segments.length && truth !== NO; index++) {
    const [segment, place] = [segments[index], places[index]];
    if (!segment || !place) return NO;
    truth = both(truth, matchesChoice(segment.key, place.key));
    for (const tag of segment.tags) truth = both(truth, isAmong(tag, place.tags));
    for (const view of segment.views) truth = both(truth, isAmong(view, place.views));
    if (segment.properties.length > 0) truth = both(truth, hasProperties(segment, place));
  }
  return truth;
}

function hasProperties({ properties }: Segment<Choice>, place: Place): Truth {
  return every(properties, ([name, choice]) => {
    const values = place.properties?.filter(([each]) => each === name).map(([, value]) => value);
    return isAmong(choice, place.hasUnreadProperties && values?.length === 0 ? undefined : values);
  });
}

function isAmong(choice: Choice, texts: readonly string[] | undefined): Truth {
  spend(1);
  if (!texts) return choice.open || choice.globs.length > 0 ? MAYBE : NO;
  return some(texts, (text) => matchesChoice(choice, text));
}
