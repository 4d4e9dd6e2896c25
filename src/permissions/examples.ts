import { BY_POWER } from './actions.js';
import { Attempt } from './Attempt.js';
import { spend } from './budget.js';
import { regionAsked, type Facts } from './facts.js';
import { matchesGlob } from './glob.js';
import { parseQuestion } from './question.js';
import type { Region } from './Region.js';
import { remember } from '../common/remember.js';
import { hasModifiers, mapTexts, writeSpecifier, type Segment } from './specifier.js';

interface Wording {
  readonly action: string;
  readonly resource: string;
}

export interface Example extends Wording {
  /** Just as it is understood when asked, with nothing read from LaunchDarkly. */
  readonly attempt: Region;
}

/** One action in a region, and ways to write a resource for it, the plainest first. */
export interface Sample {
  /** Lower is more powerful. */
  readonly rank: number;
  /** The action on the region's plainest member. */
  readonly plainest: Attempt;
  firstWording(isWanted: (example: Example) => boolean): Example | undefined;
}

const NOTHING_READ: Facts = {
  projectTags: () => undefined,
  environments: () => undefined,
  flagTags: () => undefined,
};
/** What stands for a `*`. The second is for where a pattern happens to match the first. */
const FILLERS = ['example', 'zq0'];
const WORDING_STEPS = 200;
const VIEWING_RANK = BY_POWER.findIndex(({ action }) => action === 'viewProject');
const RANKED = new Map<string, { action: string; rank: number }[]>();
for (const [rank, { kind, action }] of BY_POWER.entries()) {
  remember(RANKED, kind, () => []).push({ action, rank });
}

const samples = new WeakMap<Region, readonly Sample[]>();

/** The most powerful first. */
export function samplesOf(region: Region): readonly Sample[] {
  return remember(samples, region, () => {
    const known = RANKED.get(region.kind)?.filter(({ action }) => matchesGlob(region.action, action)) ?? [];
    const isGlob = region.action.includes('*');
    const rank = isGlob || region.action.startsWith('view') ? BY_POWER.length : VIEWING_RANK - 0.5;
    const other = isGlob || known.length === 0 ? [{ action: region.action, rank }] : [];
    return [...known, ...other].map((each) => sampleOf(region, each.action, each.rank));
  });
}

/** Whether the sample's action is made up, for want of a known one that the region's glob matches. */
export function isMadeUp({ rank }: Sample, region: Region): boolean {
  return rank === BY_POWER.length && region.action.includes('*');
}

/** Wordings are understood only as they are needed, because the first nearly always serves. */
function sampleOf(region: Region, action: string, rank: number): Sample {
  const examples = new Map<Wording, Example | null>();
  let all: readonly Wording[] | undefined;
  return {
    rank,
    plainest: new Attempt(action, region.places),
    firstWording(isWanted) {
      for (const wording of (all ??= wordings(action, region))) {
        const example = remember(examples, wording, () => exampleOf(wording));
        if (example && isWanted(example)) return example;
      }
      return undefined;
    },
  };
}

function exampleOf({ action, resource }: Wording): Example | null {
  spend(WORDING_STEPS + resource.length);
  const question = parseQuestion(action, resource);
  return 'problem' in question ? null : { action, resource, attempt: regionAsked(question, NOTHING_READ) };
}

function wordings(actionGlob: string, region: Region): Wording[] {
  spend(WORDING_STEPS + region.id.length);
  return FILLERS.flatMap((filler) => {
    const capital = filler.charAt(0).toUpperCase() + filler.slice(1);
    const action = actionGlob.replace(/^\*/, filler).replaceAll('*', capital);
    const bare = region.places.map(({ type, key, tags = [], views = [], properties = [] }) =>
      mapTexts({ type, key, tags, views, properties }, (text) => text.replaceAll('*', filler)),
    );
    const spelt = bare.map((segment) => spellOut(segment, filler));
    const oneSpelt = spelt.map((segment, index) => bare.with(index, segment));
    const resources = new Set([bare, ...oneSpelt, spelt].map(writeSpecifier));
    return Array.from(resources, (resource) => ({ action, resource }));
  });
}

/** A question says that a resource lacks a tag only by giving it some other modifier. */
function spellOut(segment: Segment, filler: string): Segment {
  if (hasModifiers(segment)) return segment;
  return segment.type === 'env'
    ? { ...segment, properties: [['critical', 'false']] }
    : { ...segment, tags: [filler] };
}
