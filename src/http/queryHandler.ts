import type { ApolloServer } from '@apollo/server';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyRequest, RouteHandler } from 'fastify';
import type { FormattedExecutionResult } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { CompiledQueries, QueryParams } from '../graphql/CompiledQueries.js';
import type { Context } from '../graphql/Context.js';
import { isObject } from '../launchdarkly/wire.js';

/** Answers queries and mutations. A repeated query goes round Apollo's pipeline, which would be a sixth of its cost. */
export function queryHandler(
  apollo: ApolloServer<Context>,
  compiled: CompiledQueries,
  contextOf: (request: FastifyRequest) => Context,
): RouteHandler<{ Reply: string }> {
  const askApollo = fastifyApolloHandler(apollo, {
    context: (request) => Promise.resolve(contextOf(request)),
  });
  // Apollo alone judges headers. This is the type that it answered with, for each set of them that it has accepted.
  const contentTypes = new LRUCache<string, string>({ max: 50 });

  return async function (request, reply) {
    const { method, headers } = request;
    const kind = [method, headers['content-type'], headers.accept].join('\n');
    const contentType = contentTypes.get(kind);
    const params = contentType === undefined ? undefined : ordinaryParams(request);
    const result = params && (await compiled.run(params, contextOf(request)));
    if (result) {
      void reply.header('content-type', contentType);
      return takeText(result);
    }
    const answer = await askApollo.call(this, request, reply);
    if (reply.statusCode === 200) contentTypes.set(kind, String(reply.getHeader('content-type')));
    return answer;
  };
}

/** Empties the result, for the reason that `Page.release` gives. */
function takeText(result: FormattedExecutionResult): string {
  const text = JSON.stringify(result);
  const { data } = result;
  if (data) for (const field of Object.keys(data)) data[field] = null;
  return text;
}

/** Undefined for whatever Apollo might refuse, such as a GET that another site could make a browser send. */
function ordinaryParams({ method, headers, body, query: search }: FastifyRequest): QueryParams | undefined {
  const given = method === 'POST' ? body : headers.authorization && search;
  if (!isObject(given)) return undefined;
  const { query, operationName = null } = given;
  const [variables, extensions] = [given.variables, given.extensions].map((value) =>
    method === 'POST' || value === undefined ? (value ?? {}) : jsonIn(value),
  );
  const isOrdinary =
    typeof query === 'string' &&
    (operationName === null || typeof operationName === 'string') &&
    isObject(variables) &&
    isObject(extensions) &&
    !('persistedQuery' in extensions);
  return isOrdinary ? { query, operationName, variables } : undefined;
}

function jsonIn(value: unknown): unknown {
  try {
    return typeof value === 'string' ? JSON.parse(value) : undefined;
  } catch {
    return undefined;
  }
}
