// Pieces of the sentences that callers read.
import { closest, distance } from 'fastest-levenshtein';

export function quoted(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
}

/** A sentence that names the near match, with a leading space, or nothing. */
export function suggestion(typed: string, keys: readonly string[]): string {
  if (keys.length === 0 || typed.length > 100) return '';
  const nearest = closest(typed.toLowerCase(), keys);
  const isNear = distance(typed.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, typed.length / 3);
  return isNear ? ` Did you mean ${quoted(nearest)}?` : '';
}

const counts = new Intl.NumberFormat('en');

export function memberCountText(count: number): string {
  return `${counts.format(count)} ${count === 1 ? 'member' : 'members'}`;
}

const NAMES_SHOWN = 5;

/** The first few, and how many more. */
export function listed(names: readonly string[]): string {
  const rest = names.length - NAMES_SHOWN;
  return `${names.slice(0, NAMES_SHOWN).join(', ')}${rest > 0 ? ` and ${rest} more` : ''}`;
}
