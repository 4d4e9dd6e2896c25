import { Attempt } from './Attempt.js';
import { plain, type Reason } from './explain.js';
import { matchesGlob } from './glob.js';
import type { Region } from './Region.js';
import type { Place, Role } from './Role.js';
import { hasModifiers } from './specifier.js';
import { actionNear, differInCase } from './spelling.js';
import { YES } from './truth.js';

/** Says so where an action is allowed only on the resource as the answer imagines it, which may not exist. */
export function suppositionsIn(region: Region, roles: readonly Role[]): Reason[] {
  const unknown = { tags: undefined, views: undefined, properties: undefined };
  // The reasons already show the tags that an allow asks for.
  const isShown = ({ tags, views, properties }: Place, index: number): boolean =>
    Boolean(tags?.length) && !views?.length && !properties?.length && !excludesByMarks(roles, index);
  const supposed = region.places.filter((place, index) => !place.settled && !isShown(place, index));
  const decides = (some: typeof supposed): boolean => {
    const places = region.places.map((place) => (some.includes(place) ? { ...place, ...unknown } : place));
    return new Attempt(region.action, places, region.environments).allowedWith(roles) !== YES;
  };
  if (supposed.length === 0 || !decides(supposed)) return [];
  const deciding = supposed.filter((place) => decides([place]));
  const descriptions = (deciding.length > 0 ? deciding : supposed).map((place) => {
    const { type, key, tags = [], views = [], properties = [] } = place;
    const isCritical = properties.some(([name, value]) => name === 'critical' && value === 'true');
    const marks = [...tags, ...views.map((view) => `view:${view}`)];
    const critical = type === 'env' ? ` is ${isCritical ? '' : 'not '}critical and` : '';
    return `${type}/${key}${critical} has ${marks.length > 0 ? `only ${marks.join(',')}` : 'no tags or views'}`;
  });
  return [
    plain(
      `This supposes that ${descriptions.join(', and that ')}. No real one was read, and the answer for it may differ. Name the project and each key to have them read.`,
    ),
  ];
}

/** Whether a tag, view or property at this step of a resource can take a permission away. */
function excludesByMarks(roles: readonly Role[], index: number): boolean {
  return roles
    .flatMap(({ statements }) => statements)
    .filter(({ effect, notResources }) => (effect === 'deny') !== notResources)
    .flatMap(({ resources }) => resources)
    .some((each) => each.form === 'path' && each.segments[index] && hasModifiers(each.segments[index]));
}

/** Where the question looks like a slip for another, whose answer may differ. */
export function slipsIn(asked: Region, roles: readonly Role[]): Reason[] {
  const action = actionNear(asked.action);
  const hints = action ? [`Rolecall knows no action ${asked.action}. Did you mean ${action}?`] : [];
  const paths = roles
    .flatMap(({ statements }) => statements)
    .flatMap(({ resources }) => resources)
    .flatMap((pattern) => (pattern.form === 'path' ? [pattern.segments] : []));
  for (const [index, { type, key }] of asked.places.entries()) {
    const named = paths.flatMap((path) => (path[index]?.type === type ? path[index].key.globs : []));
    const existing = type === 'env' ? (asked.environments ?? []).map((each) => each.key ?? '') : [];
    if (existing.includes(key)) continue;
    const meant =
      existing.find((each) => differInCase(each, key)) ??
      named.find((glob) => !matchesGlob(glob, key) && matchesGlob(glob.toLowerCase(), key.toLowerCase()));
    if (meant) hints.push(`Keys mind letter case, so ${type}/${key} is not ${type}/${meant}.`);
  }
  return hints.map(plain);
}
