import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { Logger } from 'pino';
import type { Context } from './Context.js';
import { formatError, logUnexpected } from './errors.js';
import { schema } from './schema.js';
import { checkOperationSize } from './limits.js';

export function createApollo(logger: Logger): ApolloServer<Context> {
  return new ApolloServer<Context>({
    schema,
    logger,
    formatError,
    // Portals build their forms from it, and it is behind sign-in like everything else.
    introspection: true,
    includeStacktraceInErrorResponses: false,
    csrfPrevention: true,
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
        if (operation) checkOperationSize(document, operation, request.variables);
        return Promise.resolve();
      },
      didEncounterErrors({ errors, contextValue: { log } }) {
        logUnexpected(errors, log);
        return Promise.resolve();
      },
    }),
};
