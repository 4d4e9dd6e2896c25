import { emailKey } from '../access/member.js';
import { chunksOf } from '../common/page.js';
import { isPlainValue } from './filters.js';

/** The most that are known to work in one filter. */
const VALUES_PER_FILTER = 50;

/** An ID that a filter cannot carry is no member's. */
export function idTerms(ids: readonly string[]): string[] {
  return termsFor('id', ids.filter(isPlainValue));
}

/** For the addresses that `email:` can carry. It may mind letter case, so any room left takes their lower case. */
export function emailTerms(emails: readonly string[]): string[] {
  const given = emails.filter(isPlainValue);
  return termsFor('email', [...given, ...given.map(emailKey)]).slice(0, termCount(given));
}

/** How many terms `idTerms` or `emailTerms` would give, without the cost of making them. */
export function termCount(values: readonly string[]): number {
  return Math.ceil(new Set(values.filter(isPlainValue)).size / VALUES_PER_FILTER);
}

/** One `query:` for each address, which is blind to letter case. Undefined if one has no part that it can carry. */
export function queryTerms(emails: readonly string[]): string[] | undefined {
  const parts = emails.map((email) => tellingPart(emailKey(email)));
  return parts.includes(undefined) ? undefined : [...new Set(parts)].map((part) => `query:${part}`);
}

/** The plain run with the most letters before the @, since the domain is likely to be everyone's. */
function tellingPart(email: string): string | undefined {
  const runs = email.match(/[\w.@-]{1,254}/g) ?? [];
  const weight = (run: string): number => run.replace(/@.*/, '').length;
  return runs
    .slice(0, runs.findIndex((run) => run.includes('@')) + 1 || undefined)
    .toSorted((a, b) => weight(b) - weight(a) || b.length - a.length)[0];
}

function termsFor(field: string, values: readonly string[]): string[] {
  return chunksOf([...new Set(values)], VALUES_PER_FILTER).map((chunk) => `${field}:${chunk.join('|')}`);
}
