import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { request } from '../api/request.js';
import { ExportMembersDocument, ListMembersDocument } from '../generated/graphql.js';
import { useMay } from '../shell/ViewerContext.js';
import { Button } from '../ui/Button.js';
import { DownloadButton } from '../ui/DownloadButton.js';
import { memberCount, number } from '../ui/format.js';
import { Loaded } from '../ui/Loaded.js';
import { pageRange } from '../ui/PagedTable.js';
import { PageHeading } from '../ui/PageHeading.js';
import { useRoute } from '../useRoute.js';
import { AccessForm } from './AccessForm.js';
import { ImportForm } from './ImportForm.js';
import { matchOf } from './matchOf.js';
import { MemberFilters, sortOf } from './MemberFilters.js';
import { MemberTable } from './MemberTable.js';
import { useSelection } from './useSelection.js';

export function MembersPage(): ReactNode {
  const { params, page } = useRoute();
  const mayWrite = useMay('WRITE');
  const [form, setForm] = useState<'access' | 'import'>();
  const match = matchOf(params);
  const selection = useSelection(match);
  const variables = { match, sort: sortOf(params), ...pageRange(page) };
  const members = useQuery({
    queryKey: ['members', variables],
    queryFn: () => request(ListMembersDocument, variables),
    placeholderData: keepPreviousData,
    // A change may have run since, and access that is out of date must not show.
    gcTime: 0,
  });
  const total = members.data?.totalCount ?? 0;
  const count = selection.all ? total : selection.ids.length;
  const close = (): void => setForm(undefined);

  return (
    <>
      <div className="page-head">
        <PageHeading title="Members" />
        <div className="row">
          <Button disabled={!mayWrite} onClick={() => setForm('import')}>
            Import
          </Button>
          <DownloadButton fileName="members.csv" csv={() => request(ExportMembersDocument, { match })}>
            Export CSV
          </DownloadButton>
        </div>
      </div>
      <MemberFilters />
      <div className="card">
        <div className="toolbar">
          <strong role="status">
            {count > 0 ? `${memberCount(count)} selected` : members.data && memberCount(total)}
          </strong>
          {mayWrite && total > 0 && (
            <Button
              tone="link"
              disabled={selection.all || members.isPlaceholderData}
              onClick={selection.pickAll}
            >
              Select all {number(total)}
              {match && ' that match'}
            </Button>
          )}
          {count > 0 && (
            <Button tone="link" onClick={() => selection.pick([])}>
              Clear selection
            </Button>
          )}
          <Button tone="primary" disabled={!mayWrite || count === 0} onClick={() => setForm('access')}>
            Change access
          </Button>
        </div>
        <Loaded query={members}>
          {({ nodes }) => <MemberTable members={nodes} total={total} selection={selection} />}
        </Loaded>
      </div>
      {form === 'import' && <ImportForm onClose={close} />}
      {form === 'access' && (
        <AccessForm
          target={selection.all ? { match } : { memberIDs: selection.ids }}
          count={count}
          onClose={close}
        />
      )}
    </>
  );
}
