import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { MASKED_MESSAGE } from '../graphql/errors.js';

export const MAX_BODY_MB = 16;

/** A refusal that comes before GraphQL has seen the request. */
export class HttpError extends Error {
  override readonly name = 'HttpError';

  constructor(
    readonly statusCode: number,
    readonly code: string,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

/** Answers in GraphQL's shape, so that a client has one kind of error to handle. */
export function sendError(
  error: FastifyError | HttpError,
  request: FastifyRequest,
  reply: FastifyReply,
): void {
  const { statusCode, code, message, headers } = asHttpError(error);
  if (statusCode === 500) request.log.error({ err: error }, 'unexpected error');
  void reply
    .code(statusCode)
    .headers(headers)
    .send({ errors: [{ message, extensions: { code, requestId: request.id } }] });
}

function asHttpError(error: FastifyError | HttpError): HttpError {
  if (error instanceof HttpError) return error;
  const { statusCode = 500 } = error;
  if (statusCode >= 500) return new HttpError(500, 'INTERNAL_SERVER_ERROR', MASKED_MESSAGE);
  if (statusCode === 413) {
    return new HttpError(413, 'LIMIT_EXCEEDED', `The request's body is over ${MAX_BODY_MB} MB. Split it.`);
  }
  return new HttpError(statusCode, 'BAD_REQUEST', error.message);
}
