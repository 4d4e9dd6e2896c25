import { isAShift } from '../../access/update.js';
import { memberCountText } from '../../common/wording.js';
import { rulesOf } from '../intents/rulesOf.js';
import type { ChangeDetails, NewChange } from '../model/change.js';
import type { Move } from '../model/entry.js';

type Gist = NonNullable<ChangeDetails['gist']>;

const UNITS = [
  ['day', 1440],
  ['hour', 60],
  ['minute', 1],
] as const;

/** One line that says who gets what, such as "Add release-manager to 3 members for 4 hours". */
export function summaryOf(change: NewChange, memberCount?: number): string {
  const { counts, durationMinutes, revertAt } = change;
  const { lead, tail, email } = change.gist ?? gistOf(change, []);
  // Someone with nothing to take is locked out all the same.
  const unaffected = counts.skipped + (rulesOf(change).locksOut ? 0 : counts.unchanged);
  const count = memberCount ?? (counts.total - unaffected || counts.unchanged);
  const members = `${memberCountText(count)}${count === 1 && email ? ` (${email})` : ''}`;
  const until =
    revertAt !== null && `until ${new Date(revertAt).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  const term = durationMinutes === null ? until : `for ${lengthText(durationMinutes)}`;
  return [lead, members, tail, term].filter(Boolean).join(' ');
}

/** The words before and after the number of members. */
export function gistOf(change: Pick<NewChange, 'kind' | 'intent'>, moves: readonly Move[]): Gist {
  const changing = moves.filter(isAShift);
  const meant = changing.length > 0 ? changing : moves;
  const [lead, tail] = rulesOf(change).words(change.kind, meant);
  // Attribute values are free text, and this is one line.
  const oneLine = tail?.replaceAll(/\s+/g, ' ').slice(0, 300);
  return { lead, tail: oneLine, email: (meant.length === 1 && meant[0]?.email) || undefined };
}

export function lengthText(minutes: number): string {
  const [unit, size] = UNITS.find(([, each]) => minutes % each === 0) ?? ['minute', 1];
  return `${minutes / size} ${unit}${minutes === size ? '' : 's'}`;
}
