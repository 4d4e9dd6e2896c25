import { type ReactNode, useState } from 'react';
import { request } from '../api/request.js';
import { useChangeMutation } from '../api/useChangeMutation.js';
import * as op from '../generated/graphql.js';
import { useMay } from '../shell/ViewerContext.js';
import { Button } from '../ui/Button.js';
import { DownloadButton } from '../ui/DownloadButton.js';
import { memberCount } from '../ui/format.js';
import { Problems } from '../ui/Problems.js';
import { type Decision, DecisionForm } from './DecisionForm.js';
import { doesAnything } from './wording.js';

const HAS_RUN = new Set(['SUCCEEDED', 'PARTIAL', 'FAILED', 'CANCELLED']);

export function ChangeActions({ change }: { change: op.ChangeDetailFragment }): ReactNode {
  const { id, status, counts } = change;
  const reached = memberCount(counts.pending || counts.unchanged);
  const mayHaveWritten = counts.updated + counts.unknown + counts.failed > 0 || change.revertAt;
  const mayWrite = useMay('WRITE');
  const mayApprove = useMay('APPROVE');
  const [decision, setDecision] = useState<Decision>();
  const { run, busy, problems } = useChangeMutation();
  const cannotWrite = busy || !mayWrite;
  const csv = async (): Promise<string> => (await request(op.ExportChangeDocument, { id }))?.csv ?? '';
  const cancel = (label: string): ReactNode => (
    <Button disabled={cannotWrite} onClick={() => run(() => request(op.CancelChangeDocument, { id }))}>
      {label}
    </Button>
  );

  return (
    <>
      <div className="row">
        {/* First in the row, so that a double click on Apply does not land on it. */}
        {status === 'RUNNING' && cancel(busy ? 'Stopping…' : 'Cancel the rest')}
        <DownloadButton fileName={`change-${id}.csv`} csv={csv}>
          Download CSV
        </DownloadButton>
        {status === 'PLANNED' && (
          <>
            {cancel('Discard')}
            <Button
              tone="primary"
              disabled={cannotWrite || !doesAnything(change)}
              onClick={() => run(() => request(op.ApplyChangeDocument, { id }))}
            >
              {busy ? 'Working…' : `${change.needsApproval ? 'Ask for approval for' : 'Apply to'} ${reached}`}
            </Button>
          </>
        )}
        {status === 'AWAITING_APPROVAL' && (
          <>
            {cancel('Withdraw')}
            <Button tone="danger" disabled={!mayApprove} onClick={() => setDecision('reject')}>
              Reject
            </Button>
            <Button tone="primary" disabled={!change.awaitsViewer} onClick={() => setDecision('approve')}>
              Approve
            </Button>
          </>
        )}
        {HAS_RUN.has(status) && mayHaveWritten && (
          <Button disabled={cannotWrite} onClick={() => setDecision('revert')}>
            Revert
          </Button>
        )}
      </div>
      <Problems messages={problems} />
      {decision && (
        <DecisionForm change={change} decision={decision} onClose={() => setDecision(undefined)} />
      )}
    </>
  );
}
