// GraphQL Mesh on the two routes that the list query needs, with a DataLoader that joins role IDs to roles.
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import loadSchema from '@omnigraph/openapi';
import DataLoader from 'dataloader';
import { assertObjectType, extendSchema, parse } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { request } from 'undici';
import { announce } from '../kit/announce.js';

interface Role {
  _id: string;
}

interface Context {
  roles: DataLoader<string, Role | undefined>;
}

const [endpoint = '', authorization = ''] = process.argv.slice(2);
const source = fileURLToPath(new URL('routes.yaml', import.meta.url));
const generated = await loadSchema('LaunchDarkly', { source, endpoint, operationHeaders: { authorization } });
const schema = extendSchema(generated, parse('extend type Member { roles: [Role!]! }'), {
  assumeValid: true,
});

const join = assertObjectType(schema.getType('Member')).getFields().roles;
if (!join) throw new Error('The join field was not added.');
join.resolve = ({ customRoles }: { customRoles?: string[] | null }, _args, { roles }: Context) =>
  customRoles?.length ? roles.loadMany(customRoles) : [];

async function loadRoles(ids: readonly string[]): Promise<(Role | undefined)[]> {
  const { body } = await request(`${endpoint}/api/v2/roles?limit=1000`, { headers: { authorization } });
  const { items }: { items: Role[] } = JSON.parse(await body.text());
  return ids.map((id) => items.find((role) => role._id === id));
}

const yoga = createYoga({
  schema,
  logging: false,
  context: (): Context => ({ roles: new DataLoader(loadRoles) }),
});
announce(createServer(yoga.requestListener));
