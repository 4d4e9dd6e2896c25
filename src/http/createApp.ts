import { randomUUID } from 'node:crypto';
import Fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import type { Changes } from '../changes/Changes.js';
import type { Authenticator } from './Authenticator.js';
import { graphqlRoutes } from './graphqlRoutes.js';
import { HttpError, sendError } from './HttpError.js';

export interface AppOptions {
  readonly changes: Changes;
  readonly authenticate: Authenticator;
  /** The account is the demo's sandbox. */
  readonly sandbox: boolean;
}

export async function createApp(options: AppOptions): Promise<FastifyInstance> {
  const logger: FastifyBaseLogger = options.changes.pipeline.log;
  const app = Fastify({
    loggerInstance: logger,
    genReqId: () => randomUUID(),
    logController: new LogController({ requestIdLogLabel: 'requestId', disableRequestLogging: true }),
    bodyLimit: 16 * 1024 * 1024,
  });
  app.setErrorHandler(sendError);
  app.setNotFoundHandler(() => {
    throw new HttpError(404, 'NOT_FOUND', 'There is nothing at this address. The API is at /graphql.');
  });
  app.addHook('onResponse', (request, reply, done) => {
    // The route, never the URL: a query string can hold anything, secrets included.
    const line = {
      method: request.method,
      route: request.routeOptions.url,
      status: reply.statusCode,
      actor: request.principal?.actor.name,
      milliseconds: Math.round(reply.elapsedTime),
    };
    request.log.info(line, 'request');
    done();
  });

  app.get('/', (_request, reply) => reply.redirect('/graphql'));
  app.get('/healthz', { logLevel: 'warn' }, () => ({ status: 'ok' }));
  await graphqlRoutes(app, options);
  return app;
}
