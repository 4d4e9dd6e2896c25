// Short forms of type-graphql's options, so that a field and its description fit on a line or two.
import { registerEnumType } from 'type-graphql';

export function required(description: string): { description: string } {
  return { description };
}

export function optional(description: string): { description: string; nullable: true } {
  return { description, nullable: true };
}

export function byDefault(
  defaultValue: number | boolean,
  description: string,
): { description: string; defaultValue: unknown } {
  return { description, defaultValue };
}

/** For output types. Without `simpleResolvers`, every plain field would go through type-graphql's middleware. */
export function output(description: string): { description: string; simpleResolvers: true } {
  return { description, simpleResolvers: true };
}

/** An enum from the description of each value. Resolvers see each value as `internal` spells it. */
export function describedEnum<Name extends string>(
  name: string,
  description: string,
  values: Record<Name, string>,
  internal: (value: string) => string = (value) => value,
): Record<string, string> {
  const described = Object.entries<string>(values);
  const type = Object.fromEntries(described.map(([value]) => [value, internal(value)]));
  const valuesConfig = Object.fromEntries(described.map(([value, text]) => [value, { description: text }]));
  registerEnumType(type, { name, description, valuesConfig });
  return type;
}
