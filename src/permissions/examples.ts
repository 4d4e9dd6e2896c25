import { BY_POWER } from './actions.js';
import type { Attempt } from './Attempt.js';
import { regionAsked, type Facts } from './facts.js';
import { matchesGlob } from './glob.js';
import { parseQuestion } from './question.js';
import type { Region } from './Region.js';
import { remember } from './remember.js';
import { hasModifiers, mapTexts, writeSpecifier, type Segment } from './specifier.js';

export interface Example {
  readonly action: string;
  readonly resource: string;
  /** Just as it is understood when asked, with nothing read from LaunchDarkly. */
  readonly attempt: Attempt;
}

/** One action in a region, and ways to write a resource for it, the plainest first. */
export interface Sample {
  /** Lower is more powerful. */
  readonly rank: number;
  wordings(): readonly Example[];
}

const NOTHING_READ: Facts = {
  projectTags: () => undefined,
  environments: () => undefined,
  flagTags: () => undefined,
};
/** What stands for a `*`. The second is for where a pattern happens to match the first. */
const FILLERS = ['example', 'zq0'];
const VIEWING_RANK = BY_POWER.findIndex(({ action }) => action === 'viewProject');
const RANKED = new Map<string, { action: string; rank: number }[]>();
for (const [rank, { kind, action }] of BY_POWER.entries())
  remember(RANKED, kind, () => []).push({ action, rank });

const samples = new WeakMap<Region, readonly Sample[]>();

/** The most powerful first. */
export function samplesOf(region: Region): readonly Sample[] {
  return remember(samples, region, () => {
    const known = RANKED.get(region.kind)?.filter(({ action }) => matchesGlob(region.action, action)) ?? [];
    const isGlob = region.action.includes('*');
    const rank = isGlob || region.action.startsWith('view') ? BY_POWER.length : VIEWING_RANK - 0.5;
    const other = isGlob || known.length === 0 ? [{ action: region.action, rank }] : [];
    return [...known, ...other].map((each) => {
      let wordings: readonly Example[] | undefined;
      return { rank: each.rank, wordings: () => (wordings ??= word(each.action, region)) };
    });
  });
}

/** Whether the sample's action is made up, for want of a known one that the region's glob matches. */
export function isMadeUp({ rank }: Sample, region: Region): boolean {
  return rank === BY_POWER.length && region.action.includes('*');
}

function word(actionGlob: string, region: Region): Example[] {
  const segments = region.places.map(({ type, key, tags = [], views = [], properties = [] }) => ({
    type,
    key,
    tags,
    views,
    properties,
  }));
  const wordings = FILLERS.flatMap((filler) => {
    const action = actionGlob
      .replace(/^\*/, filler)
      .replaceAll('*', filler.charAt(0).toUpperCase() + filler.slice(1));
    const bare = segments.map((segment) => mapTexts(segment, (text) => text.replaceAll('*', filler)));
    const spelt = bare.map((segment) => spellOut(segment, filler));
    const oneSpelt = bare.map((segment, index) => bare.with(index, spellOut(segment, filler)));
    return [...new Set([bare, ...oneSpelt, spelt].map(writeSpecifier))].map((resource) => ({
      action,
      resource,
    }));
  });
  return wordings.flatMap(({ action, resource }) => {
    const question = parseQuestion(action, resource);
    return 'problem' in question ? [] : [{ action, resource, attempt: regionAsked(question, NOTHING_READ) }];
  });
}

/** A question says that a resource lacks a tag only by giving it some other modifier. */
function spellOut(segment: Segment, filler: string): Segment {
  if (hasModifiers(segment)) return segment;
  return segment.type === 'env'
    ? { ...segment, properties: [['critical', 'false']] }
    : { ...segment, tags: [filler] };
}
