import { hasModifiers, parseSpecifier, textsOf, type Segment } from './specifier.js';
import { actionInOtherCase, differInCase, typeMeantBy } from './spelling.js';

export interface Question {
  readonly action: string;
  /** A key of `*` asks whether there is any such resource on which the action is allowed. */
  readonly resource: readonly Segment[];
}

export interface BadQuestion {
  readonly field: 'action' | 'resource';
  readonly problem: string;
}

const LONGEST = 1000;
const EXAMPLE = 'proj/web:env/production:flag/checkout';
/** Asked in the wrong place, these would be denied to nearly everyone, which would mislead. */
const PARENTS = new Map([
  ['env', 'proj'],
  ['metric', 'proj'],
  ['flag', 'env'],
  ['segment', 'env'],
  ['experiment', 'env'],
]);

export function parseQuestion(action: string, resource: string): Question | BadQuestion {
  if (action.length > LONGEST || !/^[a-z][\w.-]*$/i.test(action)) {
    return { field: 'action', problem: 'Name one action, with no wildcard, such as updateOn.' };
  }
  const meant = actionInOtherCase(action);
  if (meant) return { field: 'action', problem: `Actions mind letter case. Write it as ${meant}.` };
  const segments = resource.length > LONGEST ? undefined : parseSpecifier(resource);
  const problem = segments
    ? segments.map((segment, index) => problemWith(segment, segments[index - 1])).find(Boolean)
    : 'This is not a resource.';
  if (!segments || problem) return { field: 'resource', problem: `${problem} Write it like ${EXAMPLE}.` };
  return { action, resource: segments.map((segment) => ({ ...segment, key: segment.key || 'acct' })) };
}

/** Whether the segment names one resource, and leaves its tags and properties to be read. */
export function isLookedUp(resource: readonly Segment[], segment: Segment): boolean {
  return !hasModifiers(segment) && !segment.key.includes('*') && !resource[0]?.key.includes('*');
}

function problemWith(segment: Segment, parent: Segment | undefined): string | undefined {
  const { type, key, properties } = segment;
  const meant = typeMeantBy(type);
  if (meant) return `LaunchDarkly writes ${meant}, not ${type}.`;
  const home = PARENTS.get(type);
  if (home && parent?.type !== home) return `The ${type} must come after its ${home}.`;
  if (key === '' && type !== 'acct') return `The ${type} needs a key, or * for any.`;
  if (textsOf(segment).some((text) => text.includes('${'))) return 'A question cannot hold a role attribute.';
  if (properties.some(([name]) => differInCase(name, 'critical'))) return 'Write critical in lower case.';
  if (properties.some(([name, value]) => name === 'critical' && value !== 'true' && value !== 'false')) {
    return 'The property critical is true or false.';
  }
  return undefined;
}
