import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { BaseLogger } from 'pino';
import { Problems } from '../common/Problems.js';
import { UpstreamError } from '../launchdarkly/UpstreamError.js';
import { QueueFull } from '../queries/FairQueue.js';
import { StoreError } from '../store/Backend.js';

/** Reads a query's arguments, and throws all their problems as one error. Mutations return theirs as `userErrors`. */
export async function validated<Value>(read: (problems: Problems) => Value | Promise<Value>): Promise<Value> {
  const problems = new Problems();
  const value = await read(problems);
  if (!problems.any) return value;
  const message = problems.errors.map((error) => `${error.path.join('.')}: ${error.message}`).join(' ');
  throw new GraphQLError(message, { extensions: { code: 'BAD_USER_INPUT', userErrors: problems.errors } });
}

/** Whether the error's words were written for callers. Any other may hold internals, so it is logged and masked. */
function isExpected(error: unknown): boolean {
  const cause = unwrapResolverError(error);
  if (cause instanceof UpstreamError || cause instanceof StoreError || cause instanceof QueueFull) {
    return true;
  }
  if (!(cause instanceof GraphQLError)) return false;
  // Without a path, the error is about the request itself. With one, only our own errors have a code.
  const isAboutRequest = error instanceof GraphQLError && error.path === undefined;
  return isAboutRequest || typeof cause.extensions.code === 'string';
}

export function logUnexpected(errors: readonly GraphQLError[], log: Pick<BaseLogger, 'error'>): void {
  for (const error of errors) {
    if (!isExpected(error)) log.error({ err: unwrapResolverError(error) }, 'unexpected error');
  }
}

export const MASKED_MESSAGE = "Something went wrong in Rolecall. The server's log has the details.";

/** The one boundary that every GraphQL error passes on its way out. */
export function formatError(formatted: GraphQLFormattedError, error: unknown): GraphQLFormattedError {
  const cause = unwrapResolverError(error);
  if (cause instanceof UpstreamError) return { ...formatted, extensions: { code: cause.code } };
  if (cause instanceof QueueFull) return { ...formatted, extensions: { code: 'RATE_LIMITED' } };
  if (isExpected(error)) {
    return { ...formatted, extensions: { code: 'INTERNAL_SERVER_ERROR', ...formatted.extensions } };
  }
  return { ...formatted, message: MASKED_MESSAGE, extensions: { code: 'INTERNAL_SERVER_ERROR' } };
}
