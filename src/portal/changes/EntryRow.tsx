import type { ReactNode } from 'react';
import type { ChangeStatus, EntryFieldsFragment } from '../generated/graphql.js';
import { AccessChips } from '../ui/AccessChips.js';
import { Badge } from '../ui/Badge.js';
import { personLink } from '../useRoute.js';
import { outcomeWording } from './wording.js';

export function EntryRow({ entry, status }: { entry: EntryFieldsFragment; status: ChangeStatus }): ReactNode {
  const { memberID, email, before, after, outcome, reason } = entry;
  // For these, `after` is only what was asked for, and must not read as a change that was made.
  const isUnmet = ['SKIPPED', 'CONFLICT', 'FAILED'].includes(outcome);
  return (
    <tr>
      <td>
        {memberID && before ? <a href={personLink(memberID)}>{email ?? memberID}</a> : (email ?? memberID)}
      </td>
      <td data-label="Before">
        <AccessChips access={before} against={isUnmet ? null : after} mark="del" />
      </td>
      <td data-label="After">
        {isUnmet && after && <span className="muted">Asked for </span>}
        <AccessChips access={after} against={isUnmet ? null : before} mark="ins" />
      </td>
      <td>
        <Badge {...outcomeWording(outcome, status)} />
        <div className="muted">{reason}</div>
      </td>
    </tr>
  );
}
