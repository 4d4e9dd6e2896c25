import { GraphQLScalarType, valueFromASTUntyped } from 'graphql';
import { GraphQLJSON } from 'graphql-scalars';
import { z } from 'zod';
import { BLANK_TIME, IMPLAUSIBLE_TIME } from '../../common/Problems.js';
import { visible } from '../../common/typedText.js';

const instant = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);
const TYPED_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(?:Z|UTC|([+-]\d\d)(?::?(\d\d))?)$/;
/** Outside these, a number is seconds, microseconds, a count of days or a date without its dashes. */
const EARLIEST = Date.parse('2000-01-01');
const LATEST = 1e13 - 1;

/** RFC 3339 for a time that lacks its seconds, or whose zone is written another way. */
function inFull(text: string): string {
  const [, date, time, seconds = ':00', hours = '+00', minutes = '00'] = TYPED_TIME.exec(text) ?? [];
  return date ? `${date}T${time}${seconds}${hours}:${minutes}` : text;
}

/** Epoch milliseconds. A bad date becomes NaN, to be reported with its path beside the request's other problems. */
function readTime(value: unknown): number {
  const text = typeof value === 'string' ? inFull(visible(value).toUpperCase()) : '';
  if (typeof value === 'string' && text === '') return BLANK_TIME;
  if (instant.safeParse(text).success) return Date.parse(text);
  const time = /^\d+(\.\d+)?$/.test(text) ? Number(text) : value;
  if (typeof time !== 'number') return NaN;
  if (time < EARLIEST || time > LATEST) return IMPLAUSIBLE_TIME;
  return Number.isInteger(time) ? time : NaN;
}

export const DateTime = new GraphQLScalarType<number, string>({
  name: 'DateTime',
  description:
    'An RFC 3339 instant, such as 2026-01-31T09:30:00Z. As input, a date alone (midnight UTC), a time without seconds, a zone such as +0530 and epoch milliseconds from the year 2000 on work too.',
  serialize: (time) => new Date(Number(time)).toISOString(),
  parseValue: readTime,
  parseLiteral: (node) => readTime(valueFromASTUntyped(node)),
});

export const Json = GraphQLJSON;
