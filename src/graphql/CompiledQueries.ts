import {
  type DocumentNode,
  type FormattedExecutionResult,
  getVariableValues,
  GraphQLError,
  Kind,
  locatedError,
  type OperationDefinitionNode,
  OperationTypeNode,
  visit,
} from 'graphql';
import { type CompiledQuery, compileQuery, isCompiledQuery } from 'graphql-jit';
import { LRUCache } from 'lru-cache';
import { checkRunnable, withDefaults } from './checkRunnable.js';
import type { Context } from './Context.js';
import { formatError, logUnexpected } from './errors.js';
import { checkOperationSize } from './limits.js';
import { schema } from './schema.js';

/** Compiling costs as much as several runs, so a query that is only ever sent once or twice is not compiled. */
export const RUNS_BEFORE_COMPILING = 2;
const MAX_COMPILED_LENGTH = 10_000;

export interface QueryParams {
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Record<string, unknown>;
}

interface KnownQuery {
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
  /** The variables that stand inside a list or an object. graphql-jit reads an unset one as null. */
  readonly nested: readonly string[];
  runs: number;
  /** Null if graphql-jit would not compile it. */
  compiled?: CompiledQuery | null;
}

/** Runs as compiled code the queries that Apollo has validated before. */
export class CompiledQueries {
  readonly #queries = new LRUCache<string, KnownQuery>({ max: 200 });

  /** Call for each valid request that Apollo runs. */
  note(params: QueryParams, document: DocumentNode, operation: OperationDefinitionNode): void {
    if (!isCompilable(params.query, operation)) return;
    const known = this.#queries.get(keyOf(params)) ?? {
      document,
      operation,
      nested: nestedVariables(document),
      runs: 0,
    };
    known.runs += 1;
    this.#queries.set(keyOf(params), known);
  }

  /** Undefined, with nothing run, where the request is for Apollo to run or to refuse. */
  async run(params: QueryParams, context: Context): Promise<FormattedExecutionResult | undefined> {
    const known = params.query.length > MAX_COMPILED_LENGTH ? undefined : this.#queries.get(keyOf(params));
    if (!known || known.runs < RUNS_BEFORE_COMPILING) return undefined;
    // graphql-jit keeps defaults as JSON, which would turn a time that is to be refused into null.
    const variables = Object.fromEntries(
      Object.entries(withDefaults(known.operation, params.variables)).filter(
        ([, value]) => value !== undefined,
      ),
    );
    if (!mayRun(known, variables)) return undefined;
    if (known.compiled === undefined) {
      const compiled = compileQuery(schema, known.document, known.operation.name?.value);
      known.compiled = isCompiledQuery(compiled) ? compiled : null;
    }
    const { data, errors } = (await known.compiled?.query(undefined, context, variables)) ?? {};
    if (data === undefined) return undefined;
    context.answered();
    if (!errors) return { data };
    const ordinary = errors.map(ordinaryError);
    logUnexpected(ordinary, context.log);
    return { errors: ordinary.map((error) => formatError(error.toJSON(), error)), data };
  }
}

function keyOf({ query, operationName }: QueryParams): string {
  return `${JSON.stringify(operationName ?? null)}${query}`;
}

/**
 * graphql-jit goes on with later mutations after one has failed. Directives and introspection are rare, and
 * are where the two executors have differed.
 */
function isCompilable(source: string, { operation }: OperationDefinitionNode): boolean {
  return (
    operation === OperationTypeNode.QUERY &&
    source.length <= MAX_COMPILED_LENGTH &&
    !/@\s*(skip|include)|__(?!typename)/.test(source)
  );
}

function nestedVariables(document: DocumentNode): string[] {
  const names: string[] = [];
  visit(document, {
    Variable({ name }, _key, parent) {
      const isInside =
        Array.isArray(parent) || (parent && 'kind' in parent && parent.kind === Kind.OBJECT_FIELD);
      if (isInside) names.push(name.value);
    },
  });
  return names;
}

/** The checks that depend on variables, by the same code as for any other request. */
function mayRun({ document, operation, nested }: KnownQuery, variables: Record<string, unknown>): boolean {
  if (nested.some((name) => !Object.hasOwn(variables, name))) return false;
  try {
    checkOperationSize(document, operation, variables);
    checkRunnable(document, operation, variables);
  } catch (error) {
    if (error instanceof GraphQLError) return false;
    throw error;
  }
  return !getVariableValues(schema, operation.variableDefinitions ?? [], variables, { maxErrors: 1 }).errors;
}

/** graphql-jit's errors only look like GraphQLErrors. */
function ordinaryError({ originalError, message, path, locations }: GraphQLError): GraphQLError {
  return Object.assign(locatedError(originalError ?? new Error(message), undefined, path), { locations });
}
