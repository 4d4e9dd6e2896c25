import { allPages } from '../api/allPages.js';
import { request } from '../api/request.js';
import type { Payload } from '../api/useChangeMutation.js';
import * as op from '../generated/graphql.js';

/** The members picked by hand, or all that match. No match means everyone. */
export type Target = { readonly memberIDs: string[] } | { readonly match: op.MemberMatch | undefined };

export type Edit =
  | { readonly role: op.BaseRole }
  | { readonly customRoles: string[] }
  | { readonly roleAttributes: op.RoleAttributeInput[] };

/** Makes the dry run. Nothing is written until someone applies it. */
export async function planChange(target: Target, edit: Edit, given: op.ChangeOptions): Promise<Payload> {
  const options = { ...given, dryRun: true };
  if ('roleAttributes' in edit) {
    return request(op.SetAttributesDocument, { memberIDs: await idsOf(target), ...edit, options });
  }
  if ('memberIDs' in target) {
    return 'role' in edit
      ? request(op.SetRoleDocument, { ...target, ...edit, options })
      : request(op.SetCustomRolesDocument, { ...target, ...edit, options });
  }
  const filter = target.match ? { include: target.match } : { everyone: true };
  return 'role' in edit
    ? request(op.SetRoleByFilterDocument, { filter, ...edit, options })
    : request(op.SetCustomRolesByFilterDocument, { filter, ...edit, options });
}

/** No mutation sets attributes by filter, so the matching members are listed. */
async function idsOf(target: Target): Promise<string[]> {
  if ('memberIDs' in target) return target.memberIDs;
  const members = await allPages((offset) => request(op.ListMemberIdsDocument, { ...target, offset }));
  return members.map(({ id }) => id);
}
