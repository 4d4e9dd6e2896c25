import type { FastifyReply, FastifyRequest } from 'fastify';
import { GraphQLError } from 'graphql';
import { createHandler } from 'graphql-sse/lib/use/fastify';
import type { Context } from '../graphql/Context.js';
import { formatError, logUnexpected } from '../graphql/errors.js';
import { startSubscription } from '../graphql/startSubscription.js';
import { HttpError } from './HttpError.js';

export function wantsStream({ headers }: FastifyRequest): boolean {
  return headers.accept?.startsWith('text/event-stream') === true;
}

/** Serves one subscription on each connection, in graphql-sse's protocol. */
export function streamHandler(
  contextOf: (request: FastifyRequest, disconnected: AbortSignal) => Context,
  stopping: AbortSignal,
): (request: FastifyRequest, reply: FastifyReply) => Promise<void> {
  const handle = createHandler({
    // No reservation tokens: they would tie a client to one replica.
    authenticate: () => null,
    async onSubscribe({ raw: request, context: { reply } }, params) {
      const disconnected = new AbortController();
      reply.raw.once('close', () => disconnected.abort());
      const result = await startSubscription(params, contextOf(request, disconnected.signal));
      // graphql-sse knows a result by its `data`.
      return Symbol.asyncIterator in result ? result : { data: null, ...result };
    },
    onNext(_context, { raw: request }, result) {
      const { errors } = result;
      if (!errors) return undefined;
      logUnexpected(errors, request.log);
      const masked = errors.map((error) => formatError(error.toJSON(), error));
      return {
        ...result,
        errors: masked.map(
          ({ message, path, extensions }) =>
            new GraphQLError(message, {
              path,
              extensions: { ...extensions, http: undefined, requestId: request.id },
            }),
        ),
      };
    },
  });

  return async (request, reply) => {
    if (!wantsStream(request)) {
      throw new HttpError(406, 'BAD_REQUEST', 'Send the header "Accept: text/event-stream".');
    }
    if (request.method === 'POST' && !(request.body && typeof request.body === 'object')) {
      throw new HttpError(400, 'BAD_REQUEST', 'Send the subscription as a JSON body with a "query".');
    }
    // graphql-sse only knows this exact value.
    request.headers.accept = 'text/event-stream';
    // Cut rather than completed, so that the client reconnects instead of taking the change for ended.
    const cut = (): void => void reply.raw.destroy();
    stopping.addEventListener('abort', cut);
    try {
      await handle(request, reply.hijack());
    } catch (error) {
      if (!reply.raw.destroyed) request.log.error({ err: error }, 'the stream failed');
      cut();
    } finally {
      stopping.removeEventListener('abort', cut);
    }
  };
}
