import { inSlices } from '../../common/inSlices.js';
import { memberCountText } from '../../common/wording.js';
import { gainBetween } from '../../permissions/compare.js';
import { type WarningRule, warningRules } from '../guard/warningRules.js';
import { holderMaker } from '../impact/holderOf.js';
import { rulesOf } from '../intents/rulesOf.js';
import type { Change, NewChange, Warning, WarningCode } from '../model/change.js';
import { type Entry, isMove, type Move } from '../model/entry.js';
import { outcomeOf } from '../model/entryState.js';
import type { Outcome } from '../model/verdict.js';
import type { Services } from '../services/Services.js';

const LEFT_ALONE = new Set<Outcome>(['SKIPPED', 'CONFLICT', 'FAILED']);

/** About what the entries will do, or have done. */
export async function warningsFor(
  change: NewChange,
  entries: readonly Entry[],
  services: Services,
): Promise<Warning[]> {
  const tallies = new Map(rulesFor(change, services).map((rule): [WarningRule, Entry[]] => [rule, []]));
  await inSlices(entries, (entry) => {
    const move = asItLands(entry);
    tallies.forEach((found, rule) => isAbout(rule, entry, move) && found.push(move ?? entry));
  });
  const warnings = [...tallies].flatMap(([{ code, message }, found]) => {
    const memberCount = found.length;
    if (memberCount === 0) return [];
    return { code, memberCount, message: message(memberCountText(memberCount), found.filter(isMove)) };
  });
  // That one belongs to the transitions, which stay as they were shown.
  const shown = change.warnings.filter(({ code }) => code === 'SOME_MEMBERS_GAIN');
  return [...warnings, ...(change.requestWarnings ?? []), ...shown];
}

/** Tells the entries that a warning is about. */
export async function warnedBy(
  code: WarningCode,
  change: Change,
  services: Services,
): Promise<(entry: Entry) => boolean> {
  if (!change.warnings.some((warning) => warning.code === code)) return () => false;
  const rules = rulesFor(change, services).filter((rule) => rule.code === code);
  if (code === 'SOME_MEMBERS_GAIN') {
    const holderOf = holderMaker(new Map((await services.store.history.meaningOf(change))?.policies));
    const applies = (move: Move): boolean =>
      gainBetween(holderOf(move.before, move), holderOf(move.after, move), 0).answer === 'YES';
    return (entry) => isAbout({ applies }, entry, asItLands(entry));
  }
  return (entry) => rules.some((rule) => isAbout(rule, entry, asItLands(entry)));
}

function rulesFor(change: NewChange, services: Services): WarningRule[] {
  return warningRules(change, rulesOf(change).warnings, services);
}

function isAbout({ applies, ofEntry }: Partial<WarningRule>, entry: Entry, move: Move | undefined): boolean {
  return ofEntry?.(entry) ?? (move !== undefined && applies?.(move) === true);
}

/** Undefined for a member who is left alone, and so no cause for a warning. */
function asItLands(entry: Entry): Move | undefined {
  const partial = entry.state.lastWrite?.partial;
  if (!isMove(entry) || (!partial && LEFT_ALONE.has(outcomeOf(entry.state)))) return undefined;
  return partial ? { ...entry, after: partial } : entry;
}
