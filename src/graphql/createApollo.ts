import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { type FormattedExecutionResult, GraphQLError, OperationTypeNode } from 'graphql';
import type { Logger } from 'pino';
import { checkRunnable } from './checkRunnable.js';
import { compilingGateway } from './compilingGateway.js';
import type { Context } from './Context.js';
import { formatError, logUnexpected } from './errors.js';
import { checkOperationSize } from './limits.js';

export function createApollo(logger: Logger): ApolloServer<Context> {
  return new ApolloServer<Context>({
    gateway: compilingGateway(),
    logger,
    formatError,
    stringifyResult,
    // Portals build their forms from it, and it is behind sign-in like everything else.
    introspection: true,
    includeStacktraceInErrorResponses: false,
    // No other site can make a browser send one of these without a preflight. Rolecall takes no cookie or Basic sign-in.
    csrfPrevention: {
      requestHeaders: ['authorization', 'x-apollo-operation-name', 'apollo-require-preflight'],
    },
    persistedQueries: false,
    stopOnTerminationSignals: false,
    plugins: [
      requestChecks,
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      // Nothing about members may leave for Apollo's cloud, whatever APOLLO_KEY says.
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
}

const requestChecks: ApolloServerPlugin<Context> = {
  requestDidStart: () =>
    Promise.resolve({
      didResolveOperation({ document, operation, request }) {
        if (operation?.operation === OperationTypeNode.SUBSCRIPTION) {
          throw new GraphQLError(
            'Send subscriptions to /graphql/stream, with the header "Accept: text/event-stream".',
            {
              extensions: { code: 'BAD_REQUEST', http: { status: 400 } },
            },
          );
        }
        if (operation) {
          checkOperationSize(document, operation, request.variables);
          checkRunnable(document, operation, request.variables);
        }
        return Promise.resolve();
      },
      didEncounterErrors({ errors, contextValue: { log } }) {
        logUnexpected(errors, log);
        return Promise.resolve();
      },
    }),
};

/**
 * With a gateway, Apollo's record of a request outlives it until the next full garbage collection.
 * Emptying the result once it is text saves the collector from copying every member in it.
 */
function stringifyResult(result: FormattedExecutionResult): string {
  const text = JSON.stringify(result);
  const { data } = result;
  if (data) for (const field of Object.keys(data)) data[field] = null;
  return text;
}
