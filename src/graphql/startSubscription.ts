import {
  type ExecutionResult,
  getOperationAST,
  GraphQLError,
  OperationTypeNode,
  parse,
  subscribe,
  validate,
} from 'graphql';
import type { RequestParams } from 'graphql-sse';
import { checkRunnable } from './checkRunnable.js';
import type { Context } from './Context.js';
import { checkDocumentSize, checkOperationSize } from './limits.js';
import { schema } from './schema.js';

/** Apollo runs queries and mutations. This takes a subscription through the same checks. */
export async function startSubscription(
  { query, operationName, variables }: RequestParams,
  context: Context,
): Promise<ExecutionResult | AsyncGenerator<ExecutionResult>> {
  try {
    checkDocumentSize(query);
    const document = parse(query);
    const errors = validate(schema, document);
    if (errors.length > 0) {
      return { errors: errors.map((error) => coded(error, 'GRAPHQL_VALIDATION_FAILED')) };
    }
    const operation = getOperationAST(document, operationName);
    if (operation?.operation !== OperationTypeNode.SUBSCRIPTION) {
      const message = 'This address runs one subscription. Send queries and mutations to /graphql.';
      return { errors: [coded(new GraphQLError(message), 'BAD_REQUEST')] };
    }
    checkOperationSize(document, operation, variables);
    checkRunnable(document, operation, variables);
    const result = await subscribe({
      schema,
      document,
      operationName,
      variableValues: variables,
      contextValue: context,
    });
    if (!('errors' in result)) return result;
    return { errors: result.errors?.map((error) => (error.path ? error : coded(error, 'BAD_USER_INPUT'))) };
  } catch (error) {
    if (error instanceof GraphQLError) return { errors: [coded(error, 'GRAPHQL_PARSE_FAILED')] };
    throw error;
  }
}

function coded(error: GraphQLError, code: string): GraphQLError {
  error.extensions.code ??= code;
  return error;
}
