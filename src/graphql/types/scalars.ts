import { GraphQLScalarType, valueFromASTUntyped } from 'graphql';
import { GraphQLJSON } from 'graphql-scalars';
import { z } from 'zod';
import { BLANK_TIME } from '../../changes/input/Problems.js';

const instant = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);
const LATEST = Date.parse('9999-12-31T23:59:59Z');

/** Epoch milliseconds. A bad date becomes NaN, to be reported with its path beside the request's other problems. */
function readTime(value: unknown): number {
  const text = typeof value === 'string' ? value.trim().toUpperCase() : '';
  if (typeof value === 'string' && text === '') return BLANK_TIME;
  if (instant.safeParse(text).success) return Date.parse(text);
  const time = /^\d{11,}$/.test(text) ? Number(text) : value;
  return typeof time === 'number' && Number.isInteger(time) && time >= 0 && time <= LATEST ? time : NaN;
}

export const DateTime = new GraphQLScalarType<number, string>({
  name: 'DateTime',
  description:
    'An RFC 3339 instant, such as 2026-01-31T09:30:00Z. As input, a date alone (midnight UTC) and epoch milliseconds work too.',
  serialize: (time) => new Date(Number(time)).toISOString(),
  parseValue: readTime,
  parseLiteral: (node) => readTime(valueFromASTUntyped(node)),
});

export const Json = GraphQLJSON;
