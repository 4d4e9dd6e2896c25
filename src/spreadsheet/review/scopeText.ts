import type { MatchInput } from '../../changes/input/readMatch.js';
import type { Maybe } from '../../common/Problems.js';

/** It stands in every row, so a long list is only counted. */
const MOST_LISTED = 5;
const MAX_LENGTH = 300;

/** Whom an export covers, in the names of the arguments, such as "Members with teamKey: web". */
export function scopeText(match: Maybe<MatchInput>, exclude: Maybe<MatchInput>): string {
  const [all, any] = [conditionsOf(match ?? {}), conditionsOf(exclude ?? {})];
  const included = all.length > 0 ? `Members with ${all.join(' and ')}` : 'All members';
  const text = any.length > 0 ? `${included}, except those with ${any.join(' or ')}` : included;
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}...` : text;
}

function conditionsOf(input: object): string[] {
  return Object.entries(input).flatMap(([name, value]: [string, unknown]) => {
    const text = valueText(value);
    return text ? [`${name}: ${text}`] : [];
  });
}

function valueText(value: unknown): string {
  if (Array.isArray(value)) {
    return value.length > MOST_LISTED
      ? `${value.length} listed`
      : value.map(valueText).filter(Boolean).join('|');
  }
  if (typeof value === 'number') return Number.isFinite(value) ? new Date(value).toISOString() : '';
  if (typeof value === 'string' || typeof value === 'boolean') return String(value).trim();
  return value instanceof Object ? conditionsOf(value).join(' ') : '';
}
