import type { CodegenConfig } from '@graphql-codegen/cli';

/** Typed documents as plain strings, so that a client needs only `fetch`. */
const typedClient = {
  preset: 'client',
  presetConfig: { fragmentMasking: false },
  config: {
    documentMode: 'string',
    enumsAsTypes: true,
    useTypeImports: true,
    scalars: { DateTime: { input: 'string | number', output: 'string' }, JSON: 'unknown' },
  },
} as const;

const config: CodegenConfig = {
  schema: 'schema.graphql',
  importExtension: '.js',
  generates: {
    'test/generated/': { ...typedClient, documents: 'test/kit/operations.graphql' },
    'src/portal/generated/': {
      ...typedClient,
      config: { ...typedClient.config, skipTypename: true },
      documents: 'src/portal/**/*.graphql',
    },
  },
};

export default config;
