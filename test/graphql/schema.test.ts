import { readFileSync } from 'node:fs';
import { buildClientSchema, getIntrospectionQuery, lexicographicSortSchema, printSchema } from 'graphql';
import { expect, it } from 'vitest';
import { World } from '../kit/World.js';

it('the server serves the committed schema, with every item described', async () => {
  const { api } = await World.start();
  const introspection = await api.data(getIntrospectionQuery({ specifiedByUrl: true }));
  expect(`${printSchema(lexicographicSortSchema(buildClientSchema(introspection)))}\n`).toBe(
    readFileSync('schema.graphql', 'utf8'),
  );

  const undescribed = introspection.__schema.types
    .filter(({ name }) => !name.startsWith('__'))
    .flatMap((type) => [
      type,
      ...(type.fields ?? []).flatMap((field) => [field, ...field.args]),
      ...(type.inputFields ?? []),
      ...(type.enumValues ?? []),
    ])
    .filter(({ description }) => !description);
  expect(undescribed.map(({ name }) => name)).toEqual([]);
});
