import { creates, FLAG, isProjectWide } from './actions.js';
import type { RolePolicy } from './Holder.js';
import { isLookedUp, type Question } from './question.js';
import { readPolicy } from './readPolicy.js';
import { Region, type RegionPlace } from './Region.js';
import { coversAction, matchesChoice, type Choice, type Place } from './Role.js';
import { hasModifiers, kindOf, type Segment } from './specifier.js';
import { NO } from './truth.js';

export type FactKey =
  | { kind: 'project'; project: string }
  | { kind: 'environments'; project: string }
  | { kind: 'flag'; project: string; flag: string };

/** Undefined is for what was not read, or could not be. */
export interface Facts {
  projectTags(project: string): readonly string[] | undefined;
  environments(
    project: string,
  ): readonly { key: string; tags: readonly string[]; critical: boolean }[] | undefined;
  flagTags(project: string, flag: string): readonly string[] | undefined;
}

/** Only what some statement needs in order to answer. */
export function factsNeeded(question: Question, policies: Iterable<RolePolicy>): FactKey[] {
  const { action, resource } = question;
  const project = projectOf(question);
  if (project === undefined) return [];
  const kind = kindOf(resource);
  const wide = isProjectWide(kind, action) !== NO;
  const paths = [...policies].flatMap((policy) => pathsThatMatter(policy, question, wide));
  const asks = (index: number): boolean => {
    const segment = resource[index];
    const tested = paths.some(
      (path) => (path[index]?.tags.length ?? 0) + (path[index]?.properties.length ?? 0) > 0,
    );
    return segment !== undefined && isLookedUp(resource, segment) && !isToBeMade(question, segment) && tested;
  };
  const needsEveryEnvironment =
    wide && paths.some(([, env]) => env && (hasModifiers(env) || !env.key.globs.includes('*')));

  const needed: FactKey[] = [];
  if (asks(0)) needed.push({ kind: 'project', project });
  if (resource[1]?.type === 'env' && (asks(1) || needsEveryEnvironment)) {
    needed.push({ kind: 'environments', project });
  }
  if (kind === FLAG && resource[2] && asks(2)) needed.push({ kind: 'flag', project, flag: resource[2].key });
  return needed;
}

/** What the question asks about, with all that is known of it. */
export function regionAsked(question: Question, facts: Facts): Region {
  const { action, resource } = question;
  const project = projectOf(question);
  const environments =
    project !== undefined && resource[1]?.type === 'env'
      ? facts.environments(project)?.map(environmentPlace)
      : undefined;
  const places = resource.map((segment, index): RegionPlace => {
    const { type, key } = segment;
    if (hasModifiers(segment)) return { ...withCritical(segment), settled: true };
    if (!isLookedUp(resource, segment)) return segment;
    if (isToBeMade(question, segment)) return { ...withCritical(segment), settled: true };
    const unknown = { type, key, tags: undefined, views: undefined, properties: undefined, settled: true };
    if (project === undefined) return unknown;
    if (index === 0) return { ...unknown, tags: facts.projectTags(project) };
    if (index === 1 && type === 'env') {
      return { ...unknown, ...environments?.find((each) => each.key === key), key };
    }
    if (index !== 2 || kindOf(resource) !== FLAG) return unknown;
    return { ...unknown, tags: facts.flagTags(project, key) };
  });
  return new Region(action, places, environments);
}

/** There is nothing to read of such a resource: it has just the tags and views that the question gives it. */
function isToBeMade({ action, resource }: Question, segment: Segment): boolean {
  return segment === resource.at(-1) && creates(action, segment.type);
}

/** An environment that is described, and not called critical, is not critical. */
function withCritical(segment: Segment): Segment {
  if (segment.type !== 'env' || segment.properties.some(([name]) => name === 'critical')) return segment;
  return { ...segment, properties: [...segment.properties, ['critical', 'false']] };
}

function environmentPlace({
  key,
  tags,
  critical,
}: {
  key: string;
  tags: readonly string[];
  critical: boolean;
}): Place {
  const properties = [['critical', String(critical)] as const];
  return { type: 'env', key, tags, views: [], properties, hasUnreadProperties: true, settled: true };
}

function projectOf({ resource: [first] }: Question): string | undefined {
  return first?.type === 'proj' && !first.key.includes('*') ? first.key : undefined;
}

/** The specifiers that could match the question, or the viewing of its project, going by keys alone. */
function pathsThatMatter(
  policy: RolePolicy,
  { action, resource }: Question,
  wide: boolean,
): (readonly Segment<Choice>[])[] {
  const kind = kindOf(resource);
  const mayMatch = ({ type, key }: Segment<Choice>, index: number): boolean => {
    const asked = resource[index]?.key ?? '*';
    return asked.includes('*') || (wide && type === 'env') || matchesChoice(key, asked) !== NO;
  };
  return readPolicy(policy).anyones.statements.flatMap((statement) =>
    statement.resources.flatMap((pattern) => {
      if (pattern.form !== 'path') return [];
      const applies =
        (pattern.kind === kind && coversAction(statement, action)) ||
        (pattern.kind === 'proj' && coversAction(statement, 'viewProject'));
      return applies && pattern.segments.every(mayMatch) ? [pattern.segments] : [];
    }),
  );
}
