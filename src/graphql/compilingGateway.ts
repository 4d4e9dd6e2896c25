import type { ApolloServerOptionsWithGateway } from '@apollo/server';
import {
  type DocumentNode,
  execute,
  type ExecutionResult,
  getVariableValues,
  type GraphQLError,
  locatedError,
  type OperationDefinitionNode,
  OperationTypeNode,
} from 'graphql';
import { type CompiledQuery, compileQuery, isCompiledQuery } from 'graphql-jit';
import { LRUCache } from 'lru-cache';
import type { Context } from './Context.js';
import { schema } from './schema.js';

/** Compiling costs as much as several runs, so a query that is only ever sent once or twice is not compiled. */
export const RUNS_BEFORE_COMPILING = 2;
const MAX_COMPILED_LENGTH = 10_000;

/**
 * Runs repeated queries as compiled code; Apollo's gateway option is its one way to replace the executor.
 * graphql-js still runs every mutation, since graphql-jit goes on with later ones after one has failed.
 */
export function compilingGateway(): ApolloServerOptionsWithGateway<Context>['gateway'] {
  const queries = new LRUCache<string, { runs: number; compiled?: CompiledQuery }>({ max: 200 });

  const compiledFor = (
    key: string,
    document: DocumentNode,
    operation: OperationDefinitionNode,
  ): CompiledQuery | undefined => {
    const query = queries.get(key) ?? { runs: 0 };
    if (query.runs === 0) queries.set(key, query);
    if (query.runs++ === RUNS_BEFORE_COMPILING) {
      const compiled = compileQuery(schema, document, operation.name?.value);
      if (isCompiledQuery(compiled)) query.compiled = compiled;
    }
    return query.compiled;
  };

  return {
    onSchemaLoadOrUpdate(use) {
      use({ apiSchema: schema, coreSupergraphSdl: '' });
      return () => {};
    },
    stop: () => Promise.resolve(),
    load: () =>
      Promise.resolve({
        async executor({
          document,
          operation,
          source,
          queryHash,
          context,
          request: { variables, operationName },
        }) {
          const compiled = isCompilable(source, operation)
            ? compiledFor(`${queryHash} ${operationName}`, document, operation)
            : undefined;
          // graphql-js judges the variables, and runs the query itself if the compiled one will not take them.
          if (
            compiled &&
            !getVariableValues(schema, operation.variableDefinitions ?? [], variables ?? {}, { maxErrors: 1 })
              .errors
          ) {
            const result = await compiled.query(undefined, context, variables);
            if (result.data !== undefined) return withOrdinaryErrors(result);
          }
          return execute({
            schema,
            document,
            operationName,
            variableValues: variables,
            contextValue: context,
          });
        },
      }),
  };
}

/** Directives and introspection are rare, and are where the two executors have differed. */
function isCompilable(source: string, operation: OperationDefinitionNode | undefined): boolean {
  return (
    operation?.operation === OperationTypeNode.QUERY &&
    source.length <= MAX_COMPILED_LENGTH &&
    !/@\s*(skip|include)|__(?!typename)/.test(source)
  );
}

/** graphql-jit's errors only look like GraphQLErrors, and break when Apollo formats them. */
function withOrdinaryErrors(result: ExecutionResult): ExecutionResult {
  const ordinary = ({ originalError, message, path, locations }: GraphQLError): GraphQLError =>
    Object.assign(locatedError(originalError ?? new Error(message), undefined, path), { locations });
  return result.errors ? { data: result.data, errors: result.errors.map(ordinary) } : result;
}
