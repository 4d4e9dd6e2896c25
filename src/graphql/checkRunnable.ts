import {
  type ASTNode,
  type DocumentNode,
  GraphQLError,
  isNonNullType,
  Kind,
  type OperationDefinitionNode,
  OperationTypeNode,
  TypeInfo,
  valueFromASTUntyped,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import { schema } from './schema.js';

type Variables = Readonly<Record<string, unknown>>;

/** The operation's variables as they were sent, or else their defaults. */
export function withDefaults(operation: OperationDefinitionNode, variables?: Variables): Variables {
  const defaults = (operation.variableDefinitions ?? []).map(({ variable, defaultValue }) => [
    variable.name.value,
    defaultValue && valueFromASTUntyped(defaultValue),
  ]);
  return { ...Object.fromEntries(defaults), ...variables };
}

/**
 * Refuses what validation lets through and no executor can run. Above all, a nullable variable may stand for a
 * non-null value that has a default, and then be null. Executors find that midway, perhaps after a mutation has written.
 * Null is not read as the default, since a null `dryRun` would then write.
 */
export function checkRunnable(
  document: DocumentNode,
  operation: OperationDefinitionNode,
  given?: Variables,
): void {
  const variables = withDefaults(operation, given);
  const isSubscription = operation.operation === OperationTypeNode.SUBSCRIPTION;
  if (!isSubscription && !Object.values(variables).includes(null)) return;

  const types = new TypeInfo(schema);
  // A set visits what is added while it is read, and each fragment once.
  const definitions = new Set<ASTNode>([operation]);
  let fields = 0;
  const visitor = visitWithTypeInfo(types, {
    enter(node) {
      if (node.kind === Kind.VARIABLE_DEFINITION || isSkipped(node, variables)) return false;
      if (node.kind === Kind.FIELD) fields += 1;
      if (node.kind === Kind.FRAGMENT_SPREAD) {
        const fragment = document.definitions.find(
          (each) => each.kind === Kind.FRAGMENT_DEFINITION && each.name.value === node.name.value,
        );
        if (fragment) definitions.add(fragment);
      }
      if (node.kind === Kind.VARIABLE && variables[node.name.value] === null) {
        const type = types.getInputType();
        if (isNonNullType(type)) {
          const place = `"${types.getArgument()?.name}" needs a value of type ${type.toString()} there`;
          throw badInput(
            `Variable "$${node.name.value}" is null, but ${place}. Give one, or leave the variable out to get the default.`,
            node,
          );
        }
      }
      return undefined;
    },
  });
  for (const definition of definitions) visit(definition, visitor);
  if (isSubscription && fields === 0) throw badInput("The subscription's only field is skipped.", operation);
}

function isSkipped(node: ASTNode, variables: Variables): boolean {
  const directives = 'directives' in node ? (node.directives ?? []) : [];
  const conditionOf = (name: string): unknown => {
    const argument = directives.find((directive) => directive.name.value === name)?.arguments?.[0];
    return argument && valueFromASTUntyped(argument.value, variables);
  };
  // Executors read @skip first, so a null there is an error whatever @include says.
  const skip = conditionOf('skip');
  return skip === true || (skip !== null && conditionOf('include') === false);
}

function badInput(message: string, nodes: ASTNode): GraphQLError {
  return new GraphQLError(message, { nodes, extensions: { code: 'BAD_USER_INPUT', http: { status: 400 } } });
}
