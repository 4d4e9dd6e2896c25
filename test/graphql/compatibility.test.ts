import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSchema } from 'graphql';
import { expect, it } from 'vitest';

const { diff } = createRequire(import.meta.url)('@graphql-inspector/core');
const released = buildSchema(readFileSync('test/graphql/released.graphql', 'utf8'));
const current = readFileSync('schema.graphql', 'utf8');

/** A changed default breaks a program that left the argument out, though graphql-inspector calls it only dangerous. */
async function breaks(schema: string) {
  const changes = await diff(released, buildSchema(schema));
  return changes
    .filter(
      ({ criticality, type }) => criticality.level === 'BREAKING' || /DEFAULT(_VALUE)?_CHANGED/.test(type),
    )
    .map(({ message }) => message);
}

it('the schema breaks no program written against the released one', async () => {
  expect(await breaks(current)).toEqual([]);
});

it('a renamed field or a changed default would be caught', async () => {
  expect(
    await breaks(
      current.replace('mfaEnabled:', 'mfa:').replace('dryRun: Boolean! = false', 'dryRun: Boolean! = true'),
    ),
  ).toHaveLength(2);
});
