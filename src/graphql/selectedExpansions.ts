import { type FieldNode, type GraphQLResolveInfo, Kind, type SelectionSetNode } from 'graphql';
import { ALL_EXPANSIONS, bothOf, type Expansions } from '../launchdarkly/expansions.js';

/** The fields of a member that can do without some expansions. Any other gets all, so a new field is safe. */
const NEEDS = new Map<string, Expansions>([
  ['customRoles', ['customRoles']],
  ['effectiveRoles', ['customRoles']],
  ['roleAttributes', ['roleAttributes']],
  ...[
    '__typename',
    'id',
    'email',
    'firstName',
    'lastName',
    'displayName',
    'role',
    'teams',
    'maintains',
    'temporaryAccess',
    'lastSeenAt',
    'createdAt',
    'pendingInvite',
    'verified',
    'mfaEnabled',
  ].map((field): [string, Expansions] => [field, []]),
]);

type Selected = Pick<GraphQLResolveInfo, 'fieldNodes' | 'fragments'>;

/** What LaunchDarkly has to send for the member that a field gives. */
export function expansionsOfMember({ fieldNodes, fragments }: Selected): Expansions {
  return fieldsUnder({ fieldNodes, fragments })
    .map(({ name }) => NEEDS.get(name.value) ?? ALL_EXPANSIONS)
    .reduce(bothOf, []);
}

/** The same, for a field that gives a page of members. */
export function expansionsOfPage(page: Selected): Expansions {
  const fieldNodes = fieldsUnder(page).filter(({ name }) => name.value === 'nodes');
  return expansionsOfMember({ fieldNodes, fragments: page.fragments });
}

/** A field that a directive skips counts too, which at worst asks for more than is needed. */
function fieldsUnder({ fieldNodes, fragments }: Selected): FieldNode[] {
  const fields: FieldNode[] = [];
  const sets = new Set<SelectionSetNode | undefined>(fieldNodes.map(({ selectionSet }) => selectionSet));
  for (const set of sets) {
    for (const node of set?.selections ?? []) {
      if (node.kind === Kind.FIELD) fields.push(node);
      else sets.add((node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value])?.selectionSet);
    }
  }
  return fields;
}
