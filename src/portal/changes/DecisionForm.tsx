import type { ReactNode } from 'react';
import { request } from '../api/request.js';
import * as op from '../generated/graphql.js';
import { ChangeForm } from '../ui/ChangeForm.js';
import { openChange } from '../useRoute.js';

export type Decision = 'approve' | 'reject' | 'revert';

interface Props {
  readonly change: Pick<op.ChangeDetailFragment, 'id' | 'summary'>;
  readonly decision: Decision;
  readonly onClose: () => void;
}

export function DecisionForm({ change: { id, summary }, decision, onClose }: Props): ReactNode {
  if (decision === 'revert') {
    return (
      <ChangeForm
        title="Revert this change"
        action="Preview"
        send={(options) => request(op.RevertChangeDocument, { id, options: { ...options, dryRun: true } })}
        onAccepted={openChange}
        onClose={onClose}
      >
        <p>{summary}.</p>
        <p>Each updated member gets their earlier access back. Anyone edited since is left alone.</p>
      </ChangeForm>
    );
  }
  const approves = decision === 'approve';
  const action = approves ? 'Approve' : 'Reject';
  return (
    <ChangeForm
      title={`${action} this change`}
      action={action}
      send={({ comment }) =>
        request(approves ? op.ApproveChangeDocument : op.RejectChangeDocument, { id, comment })
      }
      onAccepted={onClose}
      onClose={onClose}
    >
      <p>{approves ? `${summary}. It runs at once.` : 'It can never be run after this.'}</p>
    </ChangeForm>
  );
}
