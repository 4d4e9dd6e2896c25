import type { ReactNode } from 'react';
import type { MemberSort } from '../generated/graphql.js';
import { BASE_ROLES, ROLE_NAMES } from '../ui/format.js';
import { ParamInput } from '../ui/ParamInput.js';
import { ParamSelect } from '../ui/ParamSelect.js';
import { Problems } from '../ui/Problems.js';
import { useRoute } from '../useRoute.js';
import { CUSTOM_PREFIX } from './searchOf.js';
import { useCatalogue } from './useCatalogue.js';

const INACTIVITY = {
  '': 'Any activity',
  '30d': 'Inactive 30 days',
  '90d': 'Inactive 90 days',
  '180d': 'Inactive 180 days',
  '365d': 'Inactive a year',
  never: 'Never active',
};

const SORTS = {
  '': 'Name, A to Z',
  NAME_DESC: 'Name, Z to A',
  LAST_SEEN_ASC: 'Longest inactive',
  LAST_SEEN_DESC: 'Recently active',
} satisfies Partial<Record<MemberSort | '', string>>;

export function sortOf(params: URLSearchParams): MemberSort | undefined {
  return (['NAME_DESC', 'LAST_SEEN_ASC', 'LAST_SEEN_DESC'] as const).find(
    (sort) => sort === params.get('sort'),
  );
}

export function MemberFilters(): ReactNode {
  const { data: { customRoles, teams } = { customRoles: [], teams: [] }, error } = useCatalogue();
  // One list for both kinds of role, because the API joins them with "or", unlike the other filters.
  const roles = {
    '': 'Any role',
    ...Object.fromEntries(BASE_ROLES.map((role) => [role, ROLE_NAMES[role]])),
    ...Object.fromEntries(customRoles.map(({ key, name }) => [CUSTOM_PREFIX + key, `Custom: ${name}`])),
  };
  const hasCutOff = useRoute().params.get('inactive')?.endsWith('d');
  const teamNames = Object.fromEntries(teams.map(({ key, name }) => [key, name]));
  return (
    <div role="search" className="filters member-filters">
      <ParamInput label="Search" param="q" placeholder="Name or email" />
      <ParamSelect label="Role" param="role" choices={roles} />
      <ParamSelect label="Team" param="team" choices={{ '': 'Any team', ...teamNames }} />
      <ParamSelect label="Except team" param="notTeam" choices={{ '': 'No exception', ...teamNames }} />
      <ParamSelect label="Activity" param="inactive" choices={INACTIVITY} />
      {hasCutOff && (
        <ParamSelect label="New joiners" param="joiners" choices={{ '': 'Spared', included: 'Included' }} />
      )}
      <ParamSelect label="Sort" param="sort" choices={SORTS} />
      <Problems messages={error ? [`Custom roles and teams could not be listed. ${error.message}`] : []} />
    </div>
  );
}
