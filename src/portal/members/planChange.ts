import { allPages } from '../api/allPages.js';
import { request } from '../api/request.js';
import type { Payload } from '../api/useChangeMutation.js';
import * as op from '../generated/graphql.js';

/** The members whom the filters in the address pick. With neither, it is everyone. */
export interface Search {
  readonly match?: op.MemberMatch;
  readonly exclude?: op.MemberMatch;
}

/** The members picked by hand, or all that a search finds. */
export type Target = { readonly memberIDs: string[] } | Search;

export interface ListEdit {
  readonly list: 'customRoles' | 'teams';
  readonly way: 'Add' | 'Remove' | 'Replace';
  readonly keys: string[];
}

export type Edit =
  { readonly role: op.BaseRole } | ListEdit | { readonly roleAttributes: op.RoleAttributeInput[] };

const MERGES = {
  customRoles: { Add: op.AddCustomRolesDocument, Remove: op.RemoveCustomRolesDocument },
  teams: { Add: op.AddToTeamsDocument, Remove: op.RemoveFromTeamsDocument },
};

/** Makes the dry run. Nothing is written until someone applies it. */
export async function planChange(target: Target, edit: Edit, given: op.ChangeOptions): Promise<Payload> {
  const options = { ...given, dryRun: true };
  if ('roleAttributes' in edit) {
    return request(op.SetAttributesDocument, { memberIDs: await idsOf(target), ...edit, options });
  }
  const who = 'memberIDs' in target ? target : { filter: filterOf(target) };
  if ('role' in edit) {
    return 'filter' in who
      ? request(op.SetRoleByFilterDocument, { ...who, ...edit, options })
      : request(op.SetRoleDocument, { ...who, ...edit, options });
  }
  const { list, way, keys } = edit;
  if (way !== 'Replace') return request(MERGES[list][way], { ...who, keys, options });
  return 'filter' in who
    ? request(op.SetCustomRolesByFilterDocument, { ...who, customRoles: keys, options })
    : request(op.SetCustomRolesDocument, { ...who, customRoles: keys, options });
}

function filterOf({ match, exclude }: Search): op.MemberFilter {
  return match ? { include: match, exclude } : { everyone: true, exclude };
}

/** No mutation sets attributes by filter, so the matching members are listed. */
async function idsOf(target: Target): Promise<string[]> {
  if ('memberIDs' in target) return target.memberIDs;
  const members = await allPages((offset) => request(op.ListMemberIdsDocument, { ...target, offset }));
  return members.map(({ id }) => id);
}
