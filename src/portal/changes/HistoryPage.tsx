import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '../api/request.js';
import { type ChangeStatus, type ChangeSummaryFragment, ListChangesDocument } from '../generated/graphql.js';
import { moment, number } from '../ui/format.js';
import { Loaded } from '../ui/Loaded.js';
import { PagedTable, pageRange } from '../ui/PagedTable.js';
import { PageHeading } from '../ui/PageHeading.js';
import { ParamSelect } from '../ui/ParamSelect.js';
import { changeLink, useRoute } from '../useRoute.js';
import { Badge } from './Badge.js';
import { kindName, outcomeCounts, STATUSES } from './wording.js';

const STATUS_NAMES = Object.fromEntries(
  Object.entries(STATUSES).map(([status, { label }]) => [status, label]),
);

export function HistoryPage(): ReactNode {
  const { params, page } = useRoute();
  const status = (Object.keys(STATUSES) as ChangeStatus[]).find((each) => each === params.get('status'));
  const variables = { match: { status }, ...pageRange(page) };
  const changes = useQuery({
    queryKey: ['changes', variables],
    queryFn: () => request(ListChangesDocument, variables),
    placeholderData: keepPreviousData,
    refetchInterval: 5000,
  });
  return (
    <>
      <div className="page-head">
        <PageHeading title="History" />
        <ParamSelect label="Status" param="status" choices={{ '': 'Any status', ...STATUS_NAMES }} />
      </div>
      <div className="card">
        <Loaded query={changes}>
          {({ nodes, totalCount }) => (
            <PagedTable
              label="Changes"
              columns={['Change', 'Status', 'Outcomes', 'Asked by', 'When']}
              total={totalCount}
              empty={
                status ? 'No change has this status.' : 'No changes yet. Pick some members to make the first.'
              }
            >
              {nodes.map(rowOf)}
            </PagedTable>
          )}
        </Loaded>
      </div>
    </>
  );
}

function rowOf(change: ChangeSummaryFragment): ReactNode {
  const outcomes = outcomeCounts(change).flatMap(({ count, label }) =>
    count > 0 ? `${number(count)} ${label.toLowerCase()}` : [],
  );
  return (
    <tr key={change.id}>
      <td>
        <a href={changeLink(change.id)}>{kindName(change.kind)}</a>
        <div className="muted clamp">{change.comment}</div>
      </td>
      <td>
        <Badge {...STATUSES[change.status]} />
      </td>
      <td>{outcomes.length > 0 ? outcomes.map((text) => <div key={text}>{text}</div>) : 'No members'}</td>
      <td data-label="Asked by">{change.actor}</td>
      <td className="muted">{moment(change.createdAt)}</td>
    </tr>
  );
}
