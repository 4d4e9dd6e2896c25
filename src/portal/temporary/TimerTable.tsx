import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { request } from '../api/request.js';
import { DecisionForm } from '../changes/DecisionForm.js';
import {
  ExtendChangeDocument,
  ListTimersDocument,
  type TimerFieldsFragment as Timer,
} from '../generated/graphql.js';
import { useMay } from '../shell/ViewerContext.js';
import { Badge } from '../ui/Badge.js';
import { Button } from '../ui/Button.js';
import { ChangeForm } from '../ui/ChangeForm.js';
import { moment } from '../ui/format.js';
import { Loaded } from '../ui/Loaded.js';
import { PagedTable, pageRange } from '../ui/PagedTable.js';
import { changeLink, openChange, personLink, useRoute } from '../useRoute.js';

/** Temporary access that has yet to end, soonest first: everyone's, or one member's. */
export function TimerTable({ memberID }: { memberID?: string }): ReactNode {
  // On a person's page, the address holds the page of their history.
  const [ownPage, turnTo] = useState(1);
  const route = useRoute();
  const page = memberID ? ownPage : route.page;
  const mayWrite = useMay('WRITE');
  const [form, setForm] = useState<{ kind: 'extend' | 'end'; timer: Timer }>();
  const variables = { memberID, ...pageRange(page) };
  const timers = useQuery({
    queryKey: ['timers', variables],
    queryFn: () => request(ListTimersDocument, variables),
    placeholderData: keepPreviousData,
    refetchInterval: 5000,
  });
  const close = (): void => setForm(undefined);
  const rowOf = (timer: Timer): ReactNode => (
    <tr key={`${timer.memberID} ${timer.change.id}`}>
      <td>
        <a href={personLink(timer.memberID)}>{timer.email ?? timer.memberID}</a>
      </td>
      <td>
        <a href={changeLink(timer.change.id)}>{timer.change.summary}</a>
      </td>
      <td data-label="Ends">
        {moment(timer.endsAt)} {timer.overdue && <Badge label="Overdue" tone="bad" />}
        <div className="muted">{timer.reason}</div>
      </td>
      <td>
        <div className="row">
          <Button disabled={!mayWrite || timer.overdue} onClick={() => setForm({ kind: 'extend', timer })}>
            Extend
          </Button>
          <Button disabled={!mayWrite} onClick={() => setForm({ kind: 'end', timer })}>
            End now
          </Button>
        </div>
      </td>
    </tr>
  );
  return (
    <div className="card">
      <Loaded query={timers}>
        {({ nodes, totalCount }) => (
          <PagedTable
            label="Timers"
            columns={['Member', 'Change', 'Ends', 'Actions']}
            total={totalCount}
            paging={memberID ? { page, turnTo } : undefined}
            empty="No temporary access."
          >
            {nodes.map(rowOf)}
          </PagedTable>
        )}
      </Loaded>
      {form?.kind === 'end' && <DecisionForm change={form.timer.change} decision="revert" onClose={close} />}
      {form?.kind === 'extend' && (
        <ChangeForm
          title="Extend temporary access"
          action="Preview"
          end="required"
          send={(options) =>
            request(ExtendChangeDocument, {
              id: form.timer.change.id,
              memberIDs: [form.timer.memberID],
              options: { ...options, dryRun: true },
            })
          }
          onAccepted={openChange}
          onClose={close}
        >
          <p>For {form.timer.email} only. The time counts from when you apply it.</p>
        </ChangeForm>
      )}
    </div>
  );
}
