import { spend } from './budget.js';
import type { RolePolicy } from './Holder.js';
import { isInProject, MAY_VIEW_AS_READER, OF_EVERY_ROLE, VIEWS_AS_READER } from './impliedRoles.js';
import { remember } from '../common/remember.js';
import type { Choice, Pattern, Role, Statement } from './Role.js';
import { attributesIn, kindOf, mapTexts, parseSpecifier, splitAtAttributes, textsOf } from './specifier.js';
import { MAYBE, NO, YES } from './truth.js';

/** An attribute's values. It is open where there may be more that were not read. */
export type ValuesOf = (attribute: string) => Choice;

export interface ReadPolicy {
  /** Each attribute that it uses, with the places and texts in which it stands. */
  readonly attributes: ReadonlyMap<string, ReadonlySet<string>>;
  /** The role for one whose attributes might be anything. */
  readonly anyones: Role;
  filledIn(valuesOf: ValuesOf): Role;
}

const MOST_GLOBS = 10_000;
const MOST_FILLINGS_KEPT = 2000;
const ANY_VALUES: Choice = { globs: [], open: true };
const read = new WeakMap<RolePolicy, ReadPolicy>();

export function readPolicy(policy: RolePolicy): ReadPolicy {
  return read.get(policy) ?? remember(read, policy, () => readAnew(policy));
}

export function usesAttributes(policy: RolePolicy): boolean {
  return readPolicy(policy).attributes.size > 0;
}

/** The attributes in one statement's specifiers. */
export function attributesNamedBy(source: unknown): string[] {
  return (listIn(source, 'resources', 'notResources')?.items ?? []).flatMap(attributesIn);
}

function readAnew(policy: RolePolicy): ReadPolicy {
  const build = (valuesOf: ValuesOf): Role => ({
    statements: [
      ...policy.statements.flatMap((source) => readStatement(source, valuesOf)),
      ...(policy.viewsProjects ? [VIEWS_AS_READER] : []),
      ...(policy.viewsProjects === null ? [MAY_VIEW_AS_READER] : []),
      ...OF_EVERY_ROLE,
    ],
  });
  const anyones = build(() => ANY_VALUES);
  const attributes = attributesOf(policy);
  const fillings = new Map<string, Role>();
  return {
    attributes,
    anyones,
    filledIn(valuesOf) {
      if (attributes.size === 0) return anyones;
      if (fillings.size > MOST_FILLINGS_KEPT) fillings.clear();
      return remember(fillings, JSON.stringify([...attributes.keys()].map(valuesOf)), () => build(valuesOf));
    },
  };
}

function attributesOf({ statements }: RolePolicy): Map<string, Set<string>> {
  const attributes = new Map<string, Set<string>>();
  const segments = statements
    .flatMap((source) => listIn(source, 'resources', 'notResources')?.items ?? [])
    .flatMap((text) => (text.includes('${') && parseSpecifier(text)) || []);
  for (const segment of segments) {
    for (const text of textsOf(segment)) {
      const part = text === segment.key ? 'key' : segment.tags.includes(text) ? 'tag' : 'other';
      for (const name of attributesIn(text)) {
        remember(attributes, name, () => new Set()).add(`${segment.type} ${part} ${text}`);
      }
    }
  }
  return attributes;
}

function readStatement(source: unknown, valuesOf: ValuesOf): Statement[] {
  const effect = fieldOf(source, 'effect');
  const actions = listIn(source, 'actions', 'notActions');
  const resources = listIn(source, 'resources', 'notResources');
  const effects = (['allow', 'deny'] as const).filter((each) => each === effect);
  if (effects.length === 0 || !actions || !resources) {
    return (effects.length > 0 ? effects : (['allow', 'deny'] as const)).map((each) => ({
      effect: each,
      actions: actions?.items ?? ['*'],
      notActions: actions?.negated ?? false,
      resources: [{ form: 'kinds', covers: () => MAYBE }],
      notResources: false,
      source,
      doubt: 'one of its statements could not be understood',
    }));
  }

  let doubt: string | undefined;
  const valuesHere = (name: string): Choice => {
    const values = valuesOf(name);
    if (values.open) doubt = `the values of the role attribute ${name} could not all be read`;
    if (values.open || values.globs.length > 0 || (effect === 'allow' && !resources.negated)) return values;
    doubt = `the role attribute ${name} has no value, and LaunchDarkly does not document what that excludes`;
    return ANY_VALUES;
  };
  const patterns = resources.items.map((text): Pattern => {
    if (text === '*') return { form: 'kinds', covers: () => YES };
    const segments = parseSpecifier(text)?.map((segment) =>
      mapTexts(segment, (each) => fill(each || '*', valuesHere)),
    );
    if (segments) return { form: 'path', kind: kindOf(segments), segments };
    doubt = `the specifier ${text} does not parse`;
    return { form: 'kinds', covers: (kind) => (!text.startsWith('proj/') || isInProject(kind) ? MAYBE : NO) };
  });
  return effects.map((each) => ({
    effect: each,
    actions: actions.items,
    notActions: actions.negated,
    resources: patterns,
    notResources: resources.negated,
    source,
    doubt,
  }));
}

function fill(text: string, valuesOf: ValuesOf): Choice {
  let globs = [''];
  let open = false;
  for (const [index, piece] of splitAtAttributes(text).entries()) {
    const values = index % 2 === 0 ? { globs: [piece], open: false } : valuesOf(piece);
    if (globs.length * values.globs.length > MOST_GLOBS) return ANY_VALUES;
    spend(globs.length * values.globs.length);
    globs = globs.flatMap((start) => values.globs.map((value) => start + value));
    open ||= values.open;
  }
  return { globs, open };
}

/** The one of two opposite lists that a statement uses. Undefined where it has both, neither, or not texts. */
function listIn(
  source: unknown,
  plain: string,
  negated: string,
): { items: string[]; negated: boolean } | undefined {
  const given = [plain, negated].flatMap((name) => {
    const items = fieldOf(source, name);
    return Array.isArray(items) ? [{ items: items as unknown[], negated: name === negated }] : [];
  });
  const [list = given[0], other] = given.filter(({ items }) => items.length > 0);
  if (!list || other || !list.items.every((item) => typeof item === 'string')) return undefined;
  return { items: list.items, negated: list.negated };
}

function fieldOf(source: unknown, name: string): unknown {
  return typeof source === 'object' && source !== null ? Reflect.get(source, name) : undefined;
}
