import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Context } from '../graphql/Context.js';
import { createApollo } from '../graphql/createApollo.js';
import { type Principal, unauthenticated } from './Authenticator.js';
import type { AppOptions } from './createApp.js';
import { playgroundRoutes, sendPlayground, wantsPlayground } from './playground/playgroundRoutes.js';
import { streamHandler, wantsStream } from './streamHandler.js';

declare module 'fastify' {
  interface FastifyRequest {
    principal: Principal | null;
  }
}

export async function graphqlRoutes(app: FastifyInstance, options: AppOptions): Promise<void> {
  const { changes, authenticate, sandbox } = options;
  const apollo = createApollo(changes.pipeline.log);
  await apollo.start();
  app.addHook('onClose', () => apollo.stop());
  app.decorateRequest('principal', null);

  // An `onRequest` hook, so a stranger's body is never read.
  const signIn = async (request: FastifyRequest, reply: FastifyReply): Promise<void> => {
    void reply.header('cache-control', 'no-store');
    request.principal = await authenticate(request.headers.authorization);
  };
  const contextOf = ({ principal, id, log }: FastifyRequest, disconnected?: AbortSignal): Context => {
    if (!principal) throw unauthenticated('Sign in first.');
    return new Context(changes, { ...principal, requestId: id, sandbox }, log, disconnected);
  };

  const stream = streamHandler(contextOf, changes.pipeline.stopping);
  app.route({ url: '/graphql/stream', method: ['GET', 'POST'], onRequest: signIn, handler: stream });
  app.route<{ Reply: string }>({
    url: '/graphql',
    method: ['GET', 'POST'],
    onRequest: (request, reply) =>
      wantsPlayground(request) ? sendPlayground(request, reply) : signIn(request, reply),
    // The playground sends its subscriptions here too.
    preHandler: async (request, reply) => (wantsStream(request) ? stream(request, reply) : undefined),
    handler: fastifyApolloHandler(apollo, { context: (request) => Promise.resolve(contextOf(request)) }),
  });
  playgroundRoutes(app, options);
}
